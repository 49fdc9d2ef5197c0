//! The choices of a compiled map as constant data, from which `blame` explains a refusal.

use crate::data::atom::Atom;
use crate::decode::{Decoder, ReadResult};

/// A set of held keys, which the compiler has numbered in the order of their values.
pub type KeyMask = u128;

/// What a compiled map's choices ask of its keys, as constant data that is read only to explain a refusal.
pub struct Sketch {
    /// Takes the item at a position, which must be a constant. Only a map that has a compound one links the code for that.
    pub read_constant: fn(&mut Decoder<'_>, usize, &Atom<'_>) -> ReadResult<()>,
    /// The held keys, each with its name for error paths.
    pub keys: &'static [(Atom<'static>, &'static str)],
    pub choices: &'static [Choice],
}

pub struct Choice {
    /// It is an optional group, whose second branch is its absence.
    pub is_optional: bool,
    pub branches: &'static [Branch],
}

pub struct Branch {
    pub(super) required: KeyMask,
    /// The keys of other branches that no wildcard would take.
    pub(super) forbidden: KeyMask,
    pub(super) constants: &'static [(usize, Atom<'static>)],
    pub(super) choices: &'static [Choice],
}

impl Branch {
    pub const fn new(
        required: KeyMask,
        forbidden: KeyMask,
        constants: &'static [(usize, Atom<'static>)],
        choices: &'static [Choice],
    ) -> Self {
        Self { required, forbidden, constants, choices }
    }
}

/// [`Sketch::read_constant`], where each constant is a scalar with one spelling.
pub fn scalar_constant(decoder: &mut Decoder<'_>, start: usize, constant: &Atom<'_>) -> ReadResult<()> {
    decoder.scalar_constant(start, constant)
}

/// [`Sketch::read_constant`], for any constant.
pub fn any_constant(decoder: &mut Decoder<'_>, start: usize, constant: &Atom<'_>) -> ReadResult<()> {
    decoder.constant_in_any_form(start, constant)
}
