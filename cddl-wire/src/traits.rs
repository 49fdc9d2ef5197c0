//! The traits of every generated type.

use crate::error::{Miss, ReadResult};
use crate::read::{Form, Reader};
use crate::write::{Writer, fill, measure};
use crate::{Error, ErrorKind, Limits};

/// A type that is read from CBOR, and borrows from it. Only this crate and generated code implement it.
pub trait Decode<'a>: Copy {
    /// Reads the one item in `bytes`, and checks all of it against the schema.
    ///
    /// ```
    /// use cddl_wire::{Decode, ErrorKind};
    ///
    /// assert_eq!(<&str>::from_cbor(b"\x62hi")?, "hi");
    /// assert_eq!(u8::from_cbor(b"\x19\x01\x00").unwrap_err().kind(), ErrorKind::Constraint);
    /// # Ok::<(), cddl_wire::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes are not one valid item of this type, or cannot be checked without a heap.
    fn from_cbor(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::from_cbor_with(bytes, Limits::new())
    }

    /// As [`from_cbor`](Self::from_cbor), with the caller's limits.
    ///
    /// ```
    /// use cddl_wire::{Decode, ErrorKind, Limits, Value};
    ///
    /// let error = Value::from_cbor_with(&[0x81, 0x81, 0x00], Limits::new().depth(1)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    fn from_cbor_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        Reader::new(bytes, limits).run(true, Self::read)
    }

    /// Reads the item that `bytes` starts with, and gives what follows it too, such as the rest of a page of flash.
    ///
    /// ```
    /// use cddl_wire::Decode;
    ///
    /// let page = [0x18, 0x64, 0xff, 0xff];
    /// assert_eq!(u8::from_cbor_prefix(&page)?, (100, &page[2..]));
    /// # Ok::<(), cddl_wire::Error>(())
    /// ```
    fn from_cbor_prefix(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        Reader::new(bytes, Limits::new()).run(false, |reader| Ok((Self::read(reader)?, reader.rest)))
    }

    #[doc(hidden)]
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self>;

    /// Reads an item of a view, which has been checked. Its fixed tags have been passed.
    #[doc(hidden)]
    fn read_checked(reader: &mut Reader<'a>, _form: &'static Form) -> ReadResult<Self> {
        Self::read(reader)
    }

    /// Reads a group as elements of the open array. If it `is_last`, a choice has to reach the end of that.
    #[doc(hidden)]
    fn read_group(_reader: &mut Reader<'a>, _is_last: bool) -> ReadResult<Self> {
        Err(Miss)
    }
}

/// Reads what a view holds at the reader's place.
pub(crate) fn read_viewed<'a, T: Decode<'a>>(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<T> {
    match *form {
        Form::Group { is_last } => T::read_group(reader, is_last),
        Form::Item { tags, .. } => reader.pass_tags(tags).and_then(|()| T::read_checked(reader, form)),
    }
}

/// A type that is written as CBOR. Only this crate and generated code implement it.
pub trait Encode {
    /// Checks the value, writes it at the start of `buffer`, and gives its length.
    ///
    /// ```
    /// use cddl_wire::{Encode, ErrorKind};
    ///
    /// let mut buffer = [0; 3];
    /// assert_eq!("hi".to_cbor_slice(&mut buffer)?, 3);
    /// assert_eq!("ho!".to_cbor_slice(&mut buffer).unwrap_err().kind(), ErrorKind::BufferTooSmall);
    /// assert_eq!(&buffer, b"\x62hi");
    /// # Ok::<(), cddl_wire::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is not valid or does not fit. The buffer is then as it was, unless only writing could show the
    /// fault (see [`ErrorKind::NeedsBuffer`]): in that case it has zeros where the value would be.
    fn to_cbor_slice(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        self.to_cbor_slice_with(buffer, Limits::new())
    }

    /// As [`to_cbor_slice`](Self::to_cbor_slice), with the caller's limits.
    fn to_cbor_slice_with(&self, buffer: &mut [u8], limits: Limits) -> Result<usize, Error> {
        fill(buffer, limits, &|writer| self.write(writer))
    }

    /// How many bytes the value takes.
    ///
    /// ```
    /// use cddl_wire::Encode;
    ///
    /// assert_eq!(500u16.encoded_len()?, 3);
    /// # Ok::<(), cddl_wire::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is not valid, as far as that can be told without a buffer.
    fn encoded_len(&self) -> Result<usize, Error> {
        measure(Limits::new(), &|writer| self.write(writer)).map(|measured| measured.length)
    }

    #[doc(hidden)]
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()>;

    /// How many elements or members a group has.
    #[doc(hidden)]
    fn count_entries(&self) -> usize {
        1
    }

    /// Writes a group as entries of the open array or map.
    #[doc(hidden)]
    fn write_group(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        self.write(writer)
    }
}

/// Checks a value against its schema. Every type that can be written has it.
pub trait Validate {
    /// Checks the value without keeping its encoding.
    ///
    /// ```
    /// use cddl_wire::{ErrorKind, Table, Validate};
    ///
    /// let twice = Table::from(&[("on", true), ("on", false)]);
    /// assert_eq!(twice.validate().unwrap_err().kind(), ErrorKind::DuplicateKey);
    /// ```
    ///
    /// # Errors
    /// If the value is not valid, or with [`ErrorKind::NeedsBuffer`] if that cannot be told.
    fn validate(&self) -> Result<(), Error>;
}

impl<T: Encode> Validate for T {
    fn validate(&self) -> Result<(), Error> {
        match measure(Limits::new(), &|writer| self.write(writer))?.unchecked_at {
            Some(offset) => Err(Error { kind: ErrorKind::NeedsBuffer, offset }),
            None => Ok(()),
        }
    }
}
