//! Codecs that hold other codecs: lists, tables, tags, nullable and boxed values.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::own_codec;
use crate::data::atom::Atom;
use crate::data::{Boxed, MANY, Part};
use crate::decode::{Decoder, Miss, Read, ReadPart, ReadResult};
use crate::encode::{ArraySink, EntrySink, MapSink, Sink, Write, WritePart, Written};
use crate::{OrderedMap, Tagged};

own_codec! {
    [T] Vec<T> as List<T, 0, MANY>;
    [K: Ord, V] BTreeMap<K, V> as Table<K, V, 0, MANY>;
    [K: Ord, V] OrderedMap<K, V> as OrderedTable<K, V, 0, MANY>;
    [T] Option<T> as Nullable<T>;
    [T] Box<T> as Boxed<T>;
    [T] Tagged<T> as AnyTag<u64, T>;
}

/// `[MIN*MAX C]`.
pub struct List<C, const MIN: u64, const MAX: u64>(PhantomData<C>);

impl<C: Part, const MIN: u64, const MAX: u64> Part for List<C, MIN, MAX> {
    type Value = Vec<C::Value>;
}

impl<'de, C: Read<'de>, const MIN: u64, const MAX: u64> Read<'de> for List<C, MIN, MAX> {
    const BLANK: Option<fn() -> Self::Value> = Some(Vec::new);

    #[inline]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
        decoder.read_by_filling(Self::fill)
    }

    #[inline]
    fn fill(decoder: &mut Decoder<'de>, list: &mut Self::Value) -> ReadResult<()> {
        decoder.fill_list::<C>(list, MIN, MAX)
    }
}

impl<C: Write, const MIN: u64, const MAX: u64> Write for List<C, MIN, MAX> {
    #[inline]
    fn write<S: Sink>(values: &Self::Value, sink: S) -> Written<S> {
        let mut array = sink.counted_array(values.len())?;
        array.items::<C>(values, MIN, MAX)?;
        array.end()
    }
}

/// `[MIN*MAX G]`, for a group.
pub struct Groups<G, const MIN: u64, const MAX: u64>(PhantomData<G>);

impl<G: Part, const MIN: u64, const MAX: u64> Part for Groups<G, MIN, MAX> {
    type Value = Vec<G::Value>;
}

impl<'de, G: ReadPart<'de>, const MIN: u64, const MAX: u64> Read<'de> for Groups<G, MIN, MAX> {
    #[inline]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
        decoder.array(|array| array.repeated_alone::<G>(MIN, MAX))
    }
}

impl<G: WritePart, const MIN: u64, const MAX: u64> Write for Groups<G, MIN, MAX> {
    #[inline]
    fn write<S: Sink>(values: &Self::Value, sink: S) -> Written<S> {
        let mut array = sink.array(|| G::count_all(values))?;
        array.repeated::<G>("", values, MIN, MAX)?;
        array.end()
    }
}

/// Defines the codec of a table that is held in this Rust map.
macro_rules! table_codec {
    ($(#[$doc:meta])* $codec:ident, $map:ident) => {
        $(#[$doc])*
        pub struct $codec<K, V, const MIN: u64, const MAX: u64>(PhantomData<(K, V)>);

        impl<K: Part, V: Part, const MIN: u64, const MAX: u64> Part for $codec<K, V, MIN, MAX> {
            type Value = $map<K::Value, V::Value>;
        }

        impl<'de, K, V, const MIN: u64, const MAX: u64> Read<'de> for $codec<K, V, MIN, MAX>
        where
            K: Read<'de, Value: Ord>,
            V: Read<'de>,
        {
            const BLANK: Option<fn() -> Self::Value> = Some($map::new);

            #[inline]
            fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
                decoder.read_by_filling(Self::fill)
            }

            #[inline]
            fn fill(decoder: &mut Decoder<'de>, table: &mut Self::Value) -> ReadResult<()> {
                decoder.fill_table::<K, V>(table, MIN, MAX)
            }
        }

        impl<K: Write, V: Write, const MIN: u64, const MAX: u64> Write for $codec<K, V, MIN, MAX> {
            #[inline]
            fn write<S: Sink>(table: &Self::Value, sink: S) -> Written<S> {
                let mut map = sink.counted_map(table.len())?;
                map.table::<K, V>(table, MIN, MAX)?;
                map.end()
            }
        }
    };
}

table_codec! {
    /// `{MIN*MAX K => V}`.
    Table, BTreeMap
}

table_codec! {
    /// `{MIN*MAX K => V}`, in the order in which its members came.
    OrderedTable, OrderedMap
}

/// `#6.NUMBER(C)`.
pub struct Tag<const NUMBER: u64, C>(PhantomData<C>);

impl<const NUMBER: u64, C: Part> Part for Tag<NUMBER, C> {
    type Value = C::Value;
}

impl<'de, const NUMBER: u64, C: Read<'de>> Read<'de> for Tag<NUMBER, C> {
    const BLANK: Option<fn() -> C::Value> = C::BLANK;

    #[inline]
    fn fill(decoder: &mut Decoder<'de>, place: &mut C::Value) -> ReadResult<()> {
        decoder.tag(NUMBER)?;
        C::fill(decoder, place).map(|()| decoder.leave())
    }

    #[inline]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<C::Value> {
        decoder.tag(NUMBER)?;
        let content = C::read(decoder);
        decoder.leave();
        content
    }
}

impl<const NUMBER: u64, C: Write> Write for Tag<NUMBER, C> {
    #[inline]
    fn write<S: Sink>(content: &C::Value, sink: S) -> Written<S> {
        sink.tag::<C>(NUMBER, content)
    }
}

/// `#6.<N>(C)`, where `N` is a codec of `u64`.
pub struct AnyTag<N, C>(PhantomData<(N, C)>);

impl<N, C: Part> Part for AnyTag<N, C> {
    type Value = Tagged<C::Value>;
}

impl<'de, N: Write<Value = u64>, C: Read<'de>> Read<'de> for AnyTag<N, C> {
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
        let tag = tag_where(decoder, |tag| crate::encode::check::<N>(&tag).is_ok())?;
        let value = C::read(decoder)?;
        decoder.leave();
        Ok(Tagged { tag, value })
    }
}

/// Takes the head of a tag whose number is `allowed`, as [`Decoder::any_tag`] does.
pub fn tag_where(decoder: &mut Decoder<'_>, allowed: impl FnOnce(u64) -> bool) -> ReadResult<u64> {
    let start = decoder.position();
    let tag = decoder.any_tag()?;
    if allowed(tag) { Ok(tag) } else { Err(decoder.violates(start, &"has a tag that is not allowed here")) }
}

impl<N: Write<Value = u64>, C: Write> Write for AnyTag<N, C> {
    fn write<S: Sink>(tagged: &Self::Value, sink: S) -> Written<S> {
        S::check(|| crate::encode::check::<N>(&tagged.tag).map_err(|error| error.under(".tag")))?;
        sink.tag::<C>(tagged.tag, &tagged.value)
    }
}

/// `C / null`.
pub struct Nullable<C>(PhantomData<C>);

impl<C: Part> Part for Nullable<C> {
    type Value = Option<C::Value>;
}

impl<'de, C: Read<'de>> Read<'de> for Nullable<C> {
    const BLANK: Option<fn() -> Self::Value> = if C::BLANK.is_some() { Some(|| None) } else { None };

    /// A blank option is `None`.
    #[inline]
    fn fill(decoder: &mut Decoder<'de>, place: &mut Self::Value) -> ReadResult<()> {
        let start = decoder.position();
        if decoder.null() {
            return Ok(());
        }
        decoder.fill_some::<C>(place).map_err(|Miss| decoder.expected_at(start, &"null"))
    }

    #[inline]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
        if decoder.null() {
            return Ok(None);
        }
        let start = decoder.position();
        C::read(decoder).map(Some).map_err(|Miss| decoder.expected_at(start, &"null"))
    }
}

impl<C: Write> Write for Nullable<C> {
    #[inline]
    fn write<S: Sink>(value: &Self::Value, sink: S) -> Written<S> {
        match value {
            Some(value) => C::write(value, sink),
            None => sink.constant(Atom::NULL),
        }
    }
}

impl<'de, C: Read<'de>> Read<'de> for Boxed<C> {
    #[inline]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value> {
        let Some(blank) = C::BLANK else { return decoder.boxed(C::read) };
        decoder.allocate(size_of::<C::Value>())?;
        let mut boxed = Box::write(Box::new_uninit(), blank());
        C::fill(decoder, &mut boxed).map(|()| boxed)
    }
}

impl<C: Write> Write for Boxed<C> {
    #[inline]
    fn write<S: Sink>(value: &Self::Value, sink: S) -> Written<S> {
        C::write(value, sink)
    }
}
