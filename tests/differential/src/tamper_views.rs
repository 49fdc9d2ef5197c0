//! [`Tamper`] for the types of `cddl-wire`. What they borrow is leaked.

use cddl_runtime::Encode as _;
use cddl_wire::*;

use crate::tamper::{Chance, Tamper, invent};
use crate::variations::small_item;

invent! {
    Undefined: |_| Some(Self);
    Never: |_| None;
    &'static str: |chance| String::invent(chance).map(|text| &*text.leak());
    &'static [u8]: |chance| Some(vec![1; chance.below(4)].leak());
    Value<'static>: |chance| Self::from_cbor(small_item(&mut chance.rng).to_cbor().unwrap().leak()).ok();
    Number: |chance| if chance.rng.bool() { i128::invent(chance).map(Self::Int) } else { f64::invent(chance).map(Self::Float) };
    IntOrText<'static>: |chance| if chance.rng.bool() { i128::invent(chance).map(Self::Int) } else { Tamper::invent(chance).map(Self::Text) };
    Time, Tdate<'static>, Uri<'static>, Biguint<'static>, Bignint<'static>: |chance| Tamper::invent(chance).map(Self);
    EncodedCbor<'static>, B64url<'static>, Regexp<'static>, CborAny<'static>: |chance| Tamper::invent(chance).map(Self);
    Integer<'static>: |chance| Tamper::invent(chance).map(Self::Int);
    Unsigned<'static>: |chance| Tamper::invent(chance).map(Self::Uint);
    Bigint<'static>: |chance| Tamper::invent(chance).map(Self::Biguint);
    Decfrac<'static>: |chance| Some(Self { e10: Tamper::invent(chance)?, m: Tamper::invent(chance)? });
}

impl<const N: usize> Tamper for &'static [u8; N] {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Box::leak(Box::new([chance.rng.u8(..3); N])))
    }
}

impl<T: Tamper + Decode<'static>> Tamper for Ref<'static, T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self::new(Box::leak(Box::new(T::invent(chance)?))))
    }

    fn change_part(&mut self, chance: &mut Chance) {
        let value = Box::leak(Box::new(self.get()));
        value.change_part(chance);
        *self = Self::new(value);
    }
}

impl<T: Tamper + Decode<'static>> Tamper for List<'static, T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self::from_slice(Vec::invent(chance)?.leak()))
    }

    fn change_part(&mut self, chance: &mut Chance) {
        let mut elements: Vec<_> = self.iter().collect();
        elements.change_part(chance);
        *self = Self::from_slice(elements.leak());
    }
}

impl<K: Tamper, V: Tamper> Tamper for (K, V) {
    fn invent(chance: &mut Chance) -> Option<Self> {
        K::invent(chance).zip(V::invent(chance))
    }

    fn change_part(&mut self, chance: &mut Chance) {
        self.1.tamper(chance);
    }
}

impl<K: Tamper + Decode<'static>, V: Tamper + Decode<'static>> Tamper for Table<'static, K, V> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Some(Self::from_slice(Vec::invent(chance)?.leak()))
    }

    fn change_part(&mut self, chance: &mut Chance) {
        let mut members: Vec<_> = self.iter().collect();
        members.change_part(chance);
        *self = Self::from_slice(members.leak());
    }
}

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

impl<T: Tamper + Encode> Tamper for Cbor<'static, T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Self::new(T::invent(chance)?).ok()
    }
}

impl<T: Tamper + Encode> Tamper for CborSeq<'static, T> {
    fn invent(chance: &mut Chance) -> Option<Self> {
        Self::new(T::invent(chance)?).ok()
    }
}
