//! [`List`], which stands where a `Vec` would.

use core::fmt;

use crate::error::{Miss, ReadResult};
use crate::read::{Form, Reader, Run};
use crate::traits::read_viewed;
use crate::write::Writer;
use crate::{Decode, Encode};

/// `[* T]`, or a repeated entry: elements in the input, or in a slice.
///
/// Decoding has checked them all. Each is read again when an iterator reaches it.
///
/// ```
/// use cddl_wire::{Decode, List};
///
/// let read = List::<u64>::from_cbor(&[0x82, 0x01, 0x02])?;
/// assert_eq!((read.len(), read.iter().sum::<u64>()), (2, 3));
/// assert_eq!(read, List::from(&[1, 2]));
/// # Ok::<(), cddl_wire::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct List<'a, T>(Source<'a, T>);

#[derive(Clone, Copy)]
enum Source<'a, T> {
    Slice(&'a [T]),
    Input(Run<'a>, usize),
}

/// The elements of a [`List`].
#[derive(Clone)]
pub struct ListIter<'a, T>(Source<'a, T>);

impl<'a, T> List<'a, T> {
    /// No elements.
    pub const fn new() -> Self {
        Self::from_slice(&[])
    }

    /// The elements of a slice. `From` does the same, but not in a constant.
    pub const fn from_slice(elements: &'a [T]) -> Self {
        Self(Source::Slice(elements))
    }

    /// The number of elements.
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no element.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn of_run(run: Run<'a>, length: usize) -> Self {
        Self(Source::Input(run, length))
    }

    /// Checks `min*max part` in the open array. `form` is that of one occurrence.
    #[doc(hidden)]
    pub fn read_repeated(
        reader: &mut Reader<'a>,
        form: &'static Form,
        (min, max): (usize, usize),
        part: fn(&mut Reader<'a>) -> ReadResult<()>,
    ) -> ReadResult<Self> {
        Ok(Self::of_run(reader.run_here(form), reader.repeat(min, max, part)?))
    }

    /// As [`read_repeated`](Self::read_repeated), for a whole array.
    #[doc(hidden)]
    pub fn read_array(
        reader: &mut Reader<'a>,
        form: &'static Form,
        bounds: (usize, usize),
        part: fn(&mut Reader<'a>) -> ReadResult<()>,
    ) -> ReadResult<Self> {
        let array = reader.open_array()?;
        let list = Self::read_repeated(reader, form, bounds, part)?;
        reader.close_array(array).map(|()| list)
    }
}

impl<T> Source<'_, T> {
    const fn len(&self) -> usize {
        match self {
            Self::Slice(elements) => elements.len(),
            Self::Input(_, length) => *length,
        }
    }
}

impl<'a, T: Decode<'a>> List<'a, T> {
    /// The elements, by value.
    pub fn iter(&self) -> ListIter<'a, T> {
        ListIter(self.0)
    }

    /// The element at `index`. In the input, that means reading those before it.
    pub fn get(&self, index: usize) -> Option<T> {
        self.iter().nth(index)
    }

    /// The first element.
    pub fn first(&self) -> Option<T> {
        self.iter().next()
    }

    /// Writes `min*max` occurrences into the open array or map.
    #[doc(hidden)]
    pub fn write_repeated(
        &self,
        writer: &mut Writer<'_>,
        (min, max): (usize, usize),
        write: impl Fn(&mut Writer<'_>, &T) -> ReadResult<()>,
    ) -> ReadResult<()> {
        writer.ensure((min..=max).contains(&self.len()))?;
        // The iterator would copy each element, which takes more code.
        match self.0 {
            Source::Slice(elements) => elements.iter().try_for_each(|element| write(writer, element)),
            Source::Input(mut run, length) => {
                (0..length).try_for_each(|_| write(writer, run.advance(read_viewed).as_ref().ok_or(Miss)?))
            }
        }
    }

    /// As [`write_repeated`](Self::write_repeated), for a whole array that has so many elements.
    #[doc(hidden)]
    pub fn write_array(
        &self,
        writer: &mut Writer<'_>,
        length: usize,
        bounds: (usize, usize),
        write: impl Fn(&mut Writer<'_>, &T) -> ReadResult<()>,
    ) -> ReadResult<()> {
        writer.open_array(length)?;
        self.write_repeated(writer, bounds, write)?;
        writer.leave()
    }

    /// How many entries a list of groups has.
    #[doc(hidden)]
    pub fn count_in_groups(&self) -> usize
    where
        T: Encode,
    {
        self.iter().map(|group| group.count_entries()).sum()
    }
}

impl<'a, T: Decode<'a>> Iterator for ListIter<'a, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        match &mut self.0 {
            Source::Slice(elements) => elements.split_off_first().copied(),
            Source::Input(run, length) => {
                *length = length.checked_sub(1)?;
                run.advance(read_viewed)
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'a, T: Decode<'a>> ExactSizeIterator for ListIter<'a, T> {}

impl<'a, T: Decode<'a>> IntoIterator for List<'a, T> {
    type Item = T;
    type IntoIter = ListIter<'a, T>;

    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Decode<'a>> IntoIterator for &List<'a, T> {
    type Item = T;
    type IntoIter = ListIter<'a, T>;

    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, T> From<&'a [T]> for List<'a, T> {
    fn from(elements: &'a [T]) -> Self {
        Self::from_slice(elements)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for List<'a, T> {
    fn from(elements: &'a [T; N]) -> Self {
        Self::from_slice(elements)
    }
}

impl<'a, T: Decode<'a> + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<'a, T: Decode<'a> + fmt::Debug> fmt::Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for List<'a, T> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        Self::read_array(reader, &Form::PLAIN, (0, usize::MAX), |reader| {
            reader.element().and_then(|()| T::read(reader)).map(drop)
        })
    }

    fn read_checked(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<Self> {
        match form.part(0) {
            // Only reading tells how many groups the elements make.
            part @ Form::Group { .. } => {
                Self::read_array(reader, part, (0, usize::MAX), |reader| T::read_group(reader, false).map(drop))
            }
            part => reader.pass_checked().map(|(first, length)| Self::of_run(Run::new(first, part), length as usize)),
        }
    }
}

impl<'a, T: Decode<'a> + Encode> Encode for List<'a, T> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        self.write_array(writer, self.len(), (0, usize::MAX), |writer, element| element.write(writer))
    }
}
