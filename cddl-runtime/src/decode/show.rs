//! Encoded items in diagnostic notation (RFC 8949 section 8), for the messages of errors.
//!
//! Nothing is built from the item. So the cost ends where the writer refuses more text, and a program that only reads
//! need not link the code that shows a `Value`.

use core::fmt::{self, Display, Formatter};

use super::{Decoder, Miss};
use crate::Limits;
use crate::data::atom::Atom;
use crate::data::value::write_plain_scalar;
use crate::data::{ARRAY, Format, MAP, TAG};

/// The item at a position of a decoder's input.
pub(super) struct Shown<'a, 'de>(pub &'a Decoder<'de>, pub usize);

impl Display for Shown<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.reader_at(self.1, Limits::new().depth).show(f)
    }
}

impl Display for Atom<'_> {
    #[cold]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compound(bytes) => Shown(&Decoder::new(bytes, Format::Cbor, 0), 0).fmt(f),
            Self::ByFormat([_, cbor]) => cbor.fmt(f),
            scalar => write_plain_scalar(*scalar, f),
        }
    }
}

impl Decoder<'_> {
    /// Each tag writes a character before it goes deeper, so a writer with a limit also limits their depth.
    #[cold]
    fn show(&mut self, f: &mut Formatter<'_>) -> fmt::Result {
        let major = match self.next_major() {
            Some(major @ (ARRAY | MAP)) => major,
            Some(TAG) => {
                write!(f, "{}(", self.tag_number().ok_or(fmt::Error)?)?;
                self.show(f)?;
                return f.write_str(")");
            }
            _ => return write_plain_scalar(self.scalar().map_err(|Miss| fmt::Error)?.as_atom(), f),
        };
        let mut extent = self.open_outlined(major).map_err(|Miss| fmt::Error)?;
        f.write_str(if major == MAP { "{" } else { "[" })?;
        let mut separator = "";
        while self.advance_outlined(&mut extent) {
            f.write_str(core::mem::replace(&mut separator, ", "))?;
            if major == MAP {
                self.show(f)?;
                f.write_str(": ")?;
            }
            self.show(f)?;
        }
        self.close_outlined(extent);
        f.write_str(if major == MAP { "}" } else { "]" })
    }
}
