//! Small types that keep what the schema leaves open.

use crate::checks::Operand;
use crate::error::{Miss, ReadResult};
use crate::read::{Form, MapReader, Reader};
use crate::traits::read_viewed;
use crate::write::Writer;
use crate::{Decode, Encode};

/// A tagged item whose tag number can vary, as in `#6.<100..199>(tstr)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tagged<T> {
    /// The tag number.
    pub tag: u64,
    /// The content.
    pub value: T,
}

impl<T> Tagged<T> {
    /// Takes an item with a tag for whose number `holds` is true.
    #[doc(hidden)]
    pub fn read_with<'a>(
        reader: &mut Reader<'a>,
        holds: impl FnOnce(Operand<'a>) -> bool,
        read: impl FnOnce(&mut Reader<'a>) -> ReadResult<T>,
    ) -> ReadResult<Self> {
        Ok(Self { tag: reader.checked(Reader::tag_number, holds)?, value: reader.nested(read)? })
    }

    #[doc(hidden)]
    pub fn write_with(
        &self,
        writer: &mut Writer<'_>,
        holds: impl FnOnce(Operand<'_>) -> bool,
        write: impl FnOnce(&mut Writer<'_>, &T) -> ReadResult<()>,
    ) -> ReadResult<()> {
        writer.check(&self.tag, holds)?.tagged(self.tag, |writer| write(writer, &self.value))
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Tagged<T> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        Self::read_with(reader, |_| true, T::read)
    }

    fn read_checked(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<Self> {
        Self::read_with(reader, |_| true, |reader| read_viewed(reader, form.part(0)))
    }
}

impl<T: Encode> Encode for Tagged<T> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        self.write_with(writer, |_| true, |writer, value| value.write(writer))
    }
}

/// A member whose key is one of several literals, as in `("iss" / 1) => tstr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Keyed<K, V> {
    /// The key that the member had, or is to have.
    pub key: K,
    /// The value.
    pub value: V,
}

impl<'a> MapReader<'_, 'a> {
    /// Takes the first member with one of `keys` that fits. If `min` is 1, there is one.
    pub fn keyed<K, V>(
        &mut self,
        keys: &[u8],
        min: usize,
        has_cut: bool,
        read_key: impl Fn(&mut Reader<'a>) -> ReadResult<K>,
        read_value: impl Fn(&mut Reader<'a>) -> ReadResult<V>,
    ) -> ReadResult<Option<Keyed<K, V>>> {
        let mut member = None;
        self.take_several(keys, (min, 1), has_cut, &mut |reader, has_room| match read_key(reader) {
            Err(Miss) => Ok(false),
            Ok(key) if has_room => {
                member = Some(Keyed { key, value: read_value(reader)? });
                Ok(true)
            }
            Ok(_) => Err(Miss),
        })?;
        Ok(member)
    }
}

/// A type that nothing matches, such as a socket with no plug.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Never {}

impl<'a> Decode<'a> for Never {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.refuse()
    }
}

impl Encode for Never {
    fn write(&self, _: &mut Writer<'_>) -> ReadResult<()> {
        match *self {}
    }
}
