//! Changes the fields of generated values at random, as a program might. `build.rs` implements this
//! for each generated type.

use std::collections::BTreeMap;

use cddl_runtime::*;
use fastrand::Rng;

use crate::variations::small_item;

pub struct Chance {
    pub rng: Rng,
    /// Bounds the invention of recursive types.
    pub fuel: u32,
}

impl Chance {
    pub fn below(&mut self, count: usize) -> usize {
        self.rng.usize(..count)
    }

    pub fn spend(&mut self) -> Option<()> {
        self.fuel.checked_sub(1).map(|left| self.fuel = left)
    }
}

pub trait Tamper: Sized {
    /// Any value of the Rust type, valid or not.
    fn invent(chance: &mut Chance) -> Option<Self>;

    fn change_part(&mut self, chance: &mut Chance) {
        self.replace(chance);
    }

    fn replace(&mut self, chance: &mut Chance) {
        if let Some(other) = Self::invent(chance) {
            *self = other;
        }
    }

    fn tamper(&mut self, chance: &mut Chance) {
        if chance.below(4) == 0 { self.replace(chance) } else { self.change_part(chance) }
    }
}

macro_rules! invent {
    ($($($ty:ty),+: |$chance:pat_param| $value:expr;)*) => {$($(
        impl Tamper for $ty {
            fn invent($chance: &mut Chance) -> Option<Self> {
                $value
            }
        }
    )+)*};
}

pub(crate) use invent;

invent! {
    u8, u16, u32, u64, i8, i16, i32, i64, i128: |chance| chance.rng.choice([0, 1, 2, 3, 0, 1, 2, 3, 17, Self::MIN, Self::MAX]);
    f32, f64: |chance| chance.rng.choice([0.0, 1.0, 0.1, -1.5, 2.0, Self::NAN]);
    bool: |chance| Some(chance.rng.bool());
    (): |_| Some(());
    Undefined: |_| Some(Self);
    Never: |_| None;
    String: |chance| chance.rng.choice(["a", "b", "c", "ab", "", "abcd"]).map(String::from);
    Bytes: |chance| Some(vec![1; chance.below(4)].into());
    Value: |chance| Some(small_item(&mut chance.rng));
    Number: |chance| if chance.rng.bool() { i128::invent(chance).map(Self::from) } else { f64::invent(chance).map(Self::from) };
    IntOrText: |chance| if chance.rng.bool() { i128::invent(chance).map(Self::from) } else { String::invent(chance).map(Self::from) };
    Time, Tdate, Uri, Biguint, Bignint, EncodedCbor, B64url, Regexp, MimeMessage: |chance| Tamper::invent(chance).map(Self);
    Eb64url, Eb64legacy, Eb16, B64legacy, CborAny: |chance| Tamper::invent(chance).map(Self);
    Integer: |chance| Tamper::invent(chance).map(Self::Int);
    Unsigned: |chance| Tamper::invent(chance).map(Self::Uint);
    Bigint: |chance| Tamper::invent(chance).map(Self::Biguint);
    Decfrac: |chance| Some(Self { e10: Tamper::invent(chance)?, m: Tamper::invent(chance)? });
}

impl<const N: usize> Tamper for ByteArray<N> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self([chance.rng.u8(..3); N]))
    }
}

impl<T: Tamper> Tamper for Option<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(if chance.rng.bool() { T::invent(chance) } else { None })
    }

    fn change_part(&mut self, chance: &mut Chance) {
        match self {
            Some(value) => value.tamper(chance),
            None => *self = T::invent(chance),
        }
    }
}

impl<T: Tamper> Tamper for Box<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        T::invent(chance).map(Box::new)
    }

    fn change_part(&mut self, chance: &mut Chance) {
        T::change_part(self, chance);
    }
}

impl<T: Tamper> Tamper for Vec<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some((0..chance.below(4)).filter_map(|_| T::invent(chance)).collect())
    }

    fn change_part(&mut self, chance: &mut Chance) {
        let at = chance.below(self.len() + 1);
        match self.get_mut(at) {
            Some(item) => item.tamper(chance),
            None => self.extend(T::invent(chance)),
        }
    }
}

macro_rules! tamper_with_maps {
    ($($map:ident),*) => {$(
        impl<K: Tamper + Ord, V: Tamper> Tamper for $map<K, V> {
            fn invent(chance: &mut Chance) -> Option<Self> {
                Some((0..chance.below(4)).filter_map(|_| K::invent(chance).zip(V::invent(chance))).collect())
            }

            fn change_part(&mut self, chance: &mut Chance) {
                let at = chance.below(2 * self.len() + 1);
                match self.values_mut().nth(at) {
                    Some(value) => value.tamper(chance),
                    None => self.extend(K::invent(chance).zip(V::invent(chance))),
                }
            }
        }
    )*};
}

tamper_with_maps!(BTreeMap, OrderedMap);

impl<T: Tamper> Tamper for Tagged<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self { tag: chance.rng.u64(6..11), value: T::invent(chance)? })
    }
}

impl<K: Tamper, V: Tamper> Tamper for Keyed<K, V> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self { key: K::invent(chance)?, value: V::invent(chance)? })
    }
}

impl<T: Tamper + Encode> Tamper for Cbor<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Self::new(T::invent(chance)?).ok()
    }
}

impl<T: Tamper + Encode> Tamper for CborSeq<T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Self::new(T::invent(chance)?).ok()
    }
}
