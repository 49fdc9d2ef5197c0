//! Heads of items (RFC 8949 section 3), and the indicators that name their forms (section 8.1).

use cddl_runtime::{Encode, Value};

pub(crate) const UINT: u8 = 0;
pub(crate) const NINT: u8 = 1;
pub(crate) const BYTES: u8 = 2;
pub(crate) const TEXT: u8 = 3;
pub(crate) const ARRAY: u8 = 4;
pub(crate) const MAP: u8 = 5;
pub(crate) const TAG: u8 = 6;
pub(crate) const SIMPLE: u8 = 7;
pub(crate) const BREAK: u8 = 0xff;

/// The NaN that the word `NaN` stands for. Rust does not promise the bits of `f64::NAN`.
pub(crate) const QUIET_NAN: f64 = f64::from_bits(0x7ff8 << 48);

/// How a head holds its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Form {
    Immediate,
    OneByte,
    TwoBytes,
    FourBytes,
    EightBytes,
    Indefinite,
}

impl Form {
    const ALL: [Self; 6] =
        [Self::Immediate, Self::OneByte, Self::TwoBytes, Self::FourBytes, Self::EightBytes, Self::Indefinite];

    pub fn shortest(argument: u64) -> Self {
        match argument {
            0..24 => Self::Immediate,
            24..=0xff => Self::OneByte,
            0x100..=0xffff => Self::TwoBytes,
            0x1_0000..=0xffff_ffff => Self::FourBytes,
            _ => Self::EightBytes,
        }
    }

    pub fn of_initial_byte(byte: u8) -> Option<Self> {
        match byte & 31 {
            0..24 => Some(Self::Immediate),
            information => Self::ALL.into_iter().find(|form| form.additional_information() == Some(information)),
        }
    }

    pub fn of_indicator(indicator: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|form| form.indicator() == indicator)
    }

    pub fn indicator(self) -> &'static str {
        match self {
            Self::Immediate => "_i",
            Self::OneByte => "_0",
            Self::TwoBytes => "_1",
            Self::FourBytes => "_2",
            Self::EightBytes => "_3",
            Self::Indefinite => "_",
        }
    }

    /// How many bytes follow the initial one.
    pub fn argument_length(self) -> usize {
        match self {
            Self::Immediate | Self::Indefinite => 0,
            Self::OneByte => 1,
            Self::TwoBytes => 2,
            Self::FourBytes => 4,
            Self::EightBytes => 8,
        }
    }

    fn additional_information(self) -> Option<u8> {
        match self {
            Self::Immediate => None,
            Self::Indefinite => Some(31),
            _ => Some(24 + self.argument_length().ilog2() as u8),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Head {
    pub major: u8,
    pub form: Form,
    pub argument: u64,
}

impl Head {
    pub fn shortest(major: u8, argument: u64) -> Self {
        Self { major, form: Form::shortest(argument), argument }
    }

    /// Reads the head that starts `bytes`.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (&initial, rest) = bytes.split_first()?;
        let form = Form::of_initial_byte(initial)?;
        let argument = match form {
            Form::Immediate => u64::from(initial & 31),
            _ => big_endian(rest.get(..form.argument_length())?),
        };
        Some(Self { major: initial >> 5, form, argument })
    }

    /// A float in the form asked for, or else in the shortest one. `None` if the form cannot hold it exactly.
    pub fn float(value: f64, form: Option<Form>) -> Option<Self> {
        let shortest = Self::read(&Value::Float(value).to_cbor().ok()?)?;
        let form = form.unwrap_or(shortest.form);
        let argument = match form {
            _ if form == shortest.form => shortest.argument,
            Form::FourBytes if shortest.form < form && value.is_nan() => 0x7fc0_0000,
            Form::FourBytes if shortest.form < form => (value as f32).to_bits().into(),
            Form::EightBytes => value.to_bits(),
            _ => return None,
        };
        Some(Self { major: SIMPLE, form, argument })
    }

    pub fn write(self, out: &mut Vec<u8>) {
        out.push(self.major << 5 | self.form.additional_information().unwrap_or(self.argument as u8));
        out.extend_from_slice(&self.argument.to_be_bytes()[8 - self.form.argument_length()..]);
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }
}

/// The number in at most eight bytes.
pub(super) fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |n, &byte| n << 8 | u64::from(byte))
}
