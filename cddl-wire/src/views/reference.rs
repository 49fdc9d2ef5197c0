//! [`Ref`], which stands where a `Box` would.

use core::fmt;

use crate::error::{Miss, ReadResult};
use crate::read::{Form, Reader, Run};
use crate::traits::read_viewed;
use crate::write::Writer;
use crate::{Decode, Encode};

/// A value that is held elsewhere, so that a type can contain itself: an item in the input, or a reference.
///
/// ```
/// use cddl_wire::{Decode, Ref};
///
/// assert_eq!(Ref::<u8>::from_cbor(&[0x07])?.get(), 7);
/// assert_eq!(Ref::from(&7u8).get(), 7);
/// # Ok::<(), cddl_wire::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Ref<'a, T>(Source<'a, T>);

#[derive(Clone, Copy)]
enum Source<'a, T> {
    Value(&'a T),
    Input(Run<'a>),
}

impl<'a, T> Ref<'a, T> {
    /// Refers to a value. `From` does the same, but not in a constant.
    pub const fn new(value: &'a T) -> Self {
        Self(Source::Value(value))
    }

    pub(crate) fn of_run(run: Run<'a>) -> Self {
        Self(Source::Input(run))
    }

    /// Checks the value that comes next, and keeps only its place.
    #[doc(hidden)]
    pub fn read_with(
        reader: &mut Reader<'a>,
        form: &'static Form,
        check: fn(&mut Reader<'a>) -> ReadResult<()>,
    ) -> ReadResult<Self> {
        let run = reader.run_here(form);
        check(reader).map(|()| Self::of_run(run))
    }
}

impl<'a, T: Decode<'a>> Ref<'a, T> {
    /// The value. One in the input was checked with its message, and is read again.
    pub fn get(&self) -> T {
        match self.0 {
            Source::Value(value) => *value,
            Source::Input(mut run) => match run.advance(read_viewed) {
                Some(value) => value,
                None => unreachable!("the same bytes were read before"),
            },
        }
    }
}

impl<'a, T> From<&'a T> for Ref<'a, T> {
    fn from(value: &'a T) -> Self {
        Self::new(value)
    }
}

impl<'a, T: Decode<'a> + PartialEq> PartialEq for Ref<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

impl<'a, T: Decode<'a> + fmt::Debug> fmt::Debug for Ref<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Ref<'a, T> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        Self::read_with(reader, &Form::PLAIN, |reader| T::read(reader).map(drop))
    }

    fn read_checked(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<Self> {
        Self::read_with(reader, form.part(0), Reader::skip)
    }

    fn read_group(reader: &mut Reader<'a>, is_last: bool) -> ReadResult<Self> {
        let run =
            reader.run_here(if is_last { &Form::Group { is_last: true } } else { &Form::Group { is_last: false } });
        T::read_group(reader, is_last).map(|_| Self::of_run(run))
    }
}

impl<'a, T: Decode<'a> + Encode> Encode for Ref<'a, T> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        // `get` would copy the value, which takes more code.
        match self.0 {
            Source::Value(value) => value.write(writer),
            Source::Input(mut run) => run.advance(read_viewed::<T>).as_ref().ok_or(Miss)?.write(writer),
        }
    }

    fn count_entries(&self) -> usize {
        self.get().count_entries()
    }

    fn write_group(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        self.get().write_group(writer)
    }
}
