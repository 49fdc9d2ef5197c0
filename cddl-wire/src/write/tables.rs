//! The members of a table. This knows nothing of their types, so a program has it only once.

use super::Writer;
use crate::error::{Miss, ReadResult};
use crate::read::{Members, Run};

/// Where a key or a value is.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    /// In the pair at this position of a slice.
    Built(usize),
    Input(Run<'a>),
}

/// Writes a key or a value. As an object, this takes less flash than `Fn`, which has two more methods.
pub(crate) trait WritesPart<'a> {
    fn write(&self, writer: &mut Writer<'_>, part: &Part<'a>) -> ReadResult<()>;
}

impl<'a, F: Fn(&mut Writer<'_>, &Part<'a>) -> ReadResult<()>> WritesPart<'a> for F {
    fn write(&self, writer: &mut Writer<'_>, part: &Part<'a>) -> ReadResult<()> {
        self(writer, part)
    }
}

pub(super) type WritePart<'w, 'a> = &'w dyn WritesPart<'a>;

impl Writer<'_> {
    /// Writes `length` members, which are in a slice unless they are in the `input`.
    pub(crate) fn members<'a>(
        &mut self,
        length: usize,
        input: &mut Option<Members<'a>>,
        is_wildcard: bool,
        write_key: WritePart<'_, 'a>,
        write_value: WritePart<'_, 'a>,
    ) -> ReadResult<()> {
        for position in 0..length {
            let (mut key, mut value) = (Part::Built(position), Part::Built(position));
            if let Some(members) = input {
                let runs = members.next().ok_or(Miss)?;
                (key, value) = (Part::Input(runs.0), Part::Input(runs.1));
            }
            self.doubt_key(&key, write_key, is_wildcard);
            write_key.write(self, &key)?;
            write_value.write(self, &value)?;
        }
        Ok(())
    }
}
