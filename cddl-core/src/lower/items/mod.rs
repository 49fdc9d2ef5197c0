//! The Rust items to generate, with every decision made.

pub(crate) mod api;
pub(crate) mod automaton;
mod field_types;
pub(crate) mod provider;
pub(crate) mod recipes;
pub(crate) mod repr;
pub(crate) mod storage;

use std::collections::HashMap;
use std::ops::{Index, IndexMut, Range};

use cddl_runtime::rt::{Cut, Format};

use super::dispatch::Dispatch;
use crate::model::{Constant, Context, FirstSet};
use crate::source::Span;
use api::Api;
use automaton::Automaton;
use provider::Provider;
use recipes::Recipes;
use repr::{Repr, TableOrder};
use storage::Stored;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub(crate) struct ItemId(pub usize);

#[derive(Default)]
pub(crate) struct Items {
    pub all: Vec<Item>,
    /// The schema has constants that JSON spells in its own way.
    pub has_json_spellings: bool,
    /// Hashes of what is true of the rules, for schemas that reuse them.
    pub facts: Vec<u32>,
    /// For the option `arbitrary`.
    pub recipes: Option<Recipes>,
    /// For `heap = false`: the types are those of `cddl-wire`.
    pub is_heapless: bool,
    /// The automaton for each translated pattern, unless that would be too large.
    pub automata: HashMap<String, Option<Automaton>>,
}

#[derive(Default)]
pub(crate) struct Item {
    pub name: String,
    pub scope: Scope,
    pub origin: Origin,
    /// It is the type of the first rule.
    pub is_root: bool,
    pub span: Span,
    /// What options can select it by.
    pub paths: Vec<String>,
    /// It is the type of a field or a variant, which has the same paths.
    pub is_member_type: bool,
    /// An option gave it its name, which wins any clash.
    pub is_renamed: bool,
    pub wants_newtype: bool,
    /// Fields hold it in a box.
    pub is_boxed: bool,
    pub named_bits: Vec<NamedBit>,
    pub api: Api,
    pub extras: Extras,
    /// The rule's item that it is printed beside.
    pub family: ItemId,
    /// The rule's name for errors, if the item is a rule.
    pub rule: String,
    pub docs: Docs,
    pub kind: ItemKind,
    /// The tags and controls around the item's own [`Repr::Body`], if it has any.
    pub wire: Option<Repr>,
    pub traits: Traits,
    /// For a type choice, what it tries before its own variants. See `lower::shadowed`.
    pub tried_first: Vec<Route>,
    /// See `lower::in_place`.
    pub is_read_in_place: bool,
    /// It is read in place, or is part of the blank of an item that is.
    pub blank: Option<Blank>,
    /// It has a lifetime.
    pub borrows: bool,
    /// It is a map key that holds floats, so it is compared by its encoding.
    pub is_ordered_by_encoding: bool,
    /// The hidden name by which other schemas reuse it, if it is a rule's type that they can.
    pub shared_name: Option<String>,
    /// The socket that it has taken the place of, as in `eid = $eid`, and the hidden name of that. A schema that
    /// imports only the socket looks for it by that name.
    pub adopted_socket: Option<(String, String)>,
    /// It is part of a key that is compared by its encoding, and so may hold no ordered table.
    pub is_in_encoded_key: bool,
    /// Where it is generated already. It is then printed as an alias, and its kind is only what is presumed of it.
    pub provider: Option<Provider>,
    /// Only reused types need it, so it is not printed.
    pub is_omitted: bool,
    /// Without a heap, the most bytes that it is written as, if there is a bound.
    pub max_encoded_len: Option<u32>,
}

impl Item {
    /// What the schema calls it, for a warning. A hidden item is not worth one.
    pub fn spelling(&self) -> Option<&str> {
        match self.origin {
            Origin::Rule => Some(&self.rule),
            Origin::Instance | Origin::Inline => self.docs.cddl.lines().next().or(Some("")),
            Origin::Hidden => None,
        }
    }
}

/// Enums inside each other, from the outermost, each with the index of a variant.
pub(crate) type Route = Vec<(ItemId, usize)>;

/// The value that an item has until it has been read.
#[derive(Clone, Copy)]
pub(crate) enum Blank {
    OfParts,
    /// The variant with this index, with blanks in it.
    Variant(usize),
}

/// Where something is, in the generated code and in the schema.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// The path of its module, from where the code is put.
    pub module: Vec<String>,
    /// The rule that it is, or that it is written in.
    pub rule: String,
}

pub(crate) struct NamedBit {
    pub name: String,
    pub bit: u64,
    pub comment: String,
}

/// Where an item's name comes from. On a clash, the earlier kind keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(crate) enum Origin {
    #[default]
    Rule,
    Instance,
    Inline,
    /// Only a control uses it, so no field has its type.
    Hidden,
}

/// What options add to a definition.
#[derive(Default)]
pub(crate) struct Extras {
    pub derives: Vec<String>,
    pub attributes: Vec<String>,
    pub is_non_exhaustive: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Docs {
    pub comment: String,
    pub cddl: String,
    /// Its name in the schema, for searches.
    pub alias: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    /// `Eq`, `Ord` and `Hash`.
    pub ordered: bool,
    pub copy: bool,
    pub default: bool,
}

pub(crate) enum ItemKind {
    Alias(Repr),
    /// `is_checked` makes the field private, so that no invalid value can be built.
    Newtype {
        repr: Repr,
        is_checked: bool,
    },
    /// A unit struct.
    Constant(Constant),
    /// A `const`, which is no type.
    Const(Constant),
    Struct(Record, Container),
    /// A group choice has a container; a type choice has none.
    Enum {
        variants: Vec<Variant>,
        dispatch: Dispatch,
        /// The order in which variants are tried where nothing can be ruled out.
        trial_order: Vec<usize>,
        container: Option<Container>,
    },
}

impl Default for ItemKind {
    fn default() -> Self {
        Self::Alias(repr::NEVER)
    }
}

/// How a record or a group choice is read and written as a whole array or map.
pub(crate) struct Container {
    pub context: Context,
    /// It can also be part of another array or map.
    pub is_group: bool,
    /// For an array, how many elements it has at least.
    pub fewest_elements: u64,
    pub read_back: ReadBack,
}

/// When encoding has to read its output, because valid parts may not make a valid whole. See `lower::ambiguity`.
pub(crate) enum ReadBack {
    Never,
    /// When a wildcard's table holds one of the `literals`, or any key if there is no list.
    OnKeys {
        literals: Option<Vec<Constant>>,
        /// Also when two keys of a table are the same item.
        has_twins: bool,
        /// The keys of optional fields with no cut. A table may hold such a key while its field is absent.
        yielding: Vec<Constant>,
        /// One of those fields may look for an item inside a text, as with `.json`.
        opens_text: bool,
    },
    /// When one of the record's `non_empty` runs is empty, or as the inner says.
    OnEmptyRun(Box<ReadBack>),
    /// Always in JSON, which has one kind of number, and otherwise as the inner says.
    InJson(Box<ReadBack>),
    /// When an optional element of the record is absent, and a later element may be read in its place.
    OnGaps,
    /// Never, by the proof that looks at the elements of elements. Unlike with `Never`, the type gets no `Default`.
    Spared,
    Always,
}

pub(crate) struct Variant {
    pub name: String,
    pub docs: Docs,
    pub attributes: Vec<String>,
    pub payload: Payload,
    /// For a unit variant that stands for a struct with no fields, that struct.
    pub constant_type: Option<ItemId>,
    /// It is a record whose fields are each read to where they will stay. See `lower::in_place`.
    pub is_read_in_place: bool,
}

impl Variant {
    /// The type of its one field, if it has just one.
    pub fn sole_payload(&self) -> Option<Stored> {
        match &self.payload {
            Payload::Constant(_) => None,
            Payload::Item(repr) => Some(Stored::of(repr)),
            Payload::Record { record, .. } => match record.fields().collect::<Vec<_>>().as_slice() {
                [(only, _)] => Some(Stored::of_field(only)),
                _ => None,
            },
        }
    }

    /// As [`sole_payload`](Self::sole_payload), if that field has no name.
    pub fn tuple_payload(&self) -> Option<Stored> {
        self.sole_payload().filter(|_| !matches!(self.payload, Payload::Record { is_tuple: false, .. }))
    }
}

pub(crate) enum Payload {
    Constant(Constant),
    Item(Repr),
    /// An alternative of a group choice has no container of its own.
    Record {
        record: Record,
        container: Option<Container>,
        is_tuple: bool,
    },
}

/// The entries of an array, a map or a group, which become the fields of a struct or of a variant.
#[derive(Default)]
pub(crate) struct Record {
    pub slots: Vec<Slot>,
    /// Runs of optional slots, of which one has to be present.
    pub non_empty: Vec<Range<usize>>,
}

/// One entry of a record. Most slots are fields of its struct, but a required constant is only read and written.
pub(crate) struct Slot {
    /// Its name in error paths.
    pub label: String,
    pub key: SlotKey,
    pub content: Content,
    pub min: u64,
    pub max: u64,
    pub cut: Cut,
    /// In an array, how many elements a `?` leaves for the entries after it.
    pub room: u64,
    /// Nothing follows it in its group.
    pub is_last: bool,
    /// Its value is a constant or a choice of them, and so is cheap to check first.
    pub discriminates: bool,
    pub key_set: KeySet,
    /// A required constant has none.
    pub field: Option<Field>,
    /// For a required constant, what a method that gives it would be called.
    pub constant_method: Option<String>,
}

/// The key of a slot, as Rust holds it.
pub(crate) enum SlotKey {
    /// The slot is an element of an array, or a group.
    None,
    Literal(Constant),
    /// One of several literals.
    Keyed(Repr),
    /// `is_early` if the keys are a choice of literals.
    Table {
        key: Repr,
        is_early: bool,
        order: TableOrder,
    },
}

/// The keys of the members that an entry can take.
pub(crate) enum KeySet {
    /// There are none for a group, or in an array.
    Literals(Vec<Constant>),
    Wildcard(FirstSet),
}

pub(crate) enum Content {
    Constant(Constant),
    Item(Repr),
    /// `is_nested` if the group can contain itself.
    Group {
        repr: Repr,
        is_nested: bool,
    },
}

#[derive(Default)]
pub(crate) struct Field {
    pub name: String,
    /// The schema names it, rather than its type or its place.
    pub is_named: bool,
    /// It is a `bool` that says whether an optional constant is there.
    pub is_flag: bool,
    pub docs: Docs,
    pub attributes: Vec<String>,
    /// The `.default` value, and the format in which it matches the type.
    pub default: Option<(Constant, Format)>,
}

impl Index<ItemId> for Items {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.all[id.0]
    }
}

impl IndexMut<ItemId> for Items {
    fn index_mut(&mut self, id: ItemId) -> &mut Item {
        &mut self.all[id.0]
    }
}

impl Items {
    pub fn automaton(&self, translated: &str) -> Option<&Automaton> {
        self.automata.get(translated)?.as_ref()
    }

    /// For each item, those that have it in a field.
    pub fn users(&self) -> Vec<Vec<ItemId>> {
        let mut users = vec![Vec::new(); self.all.len()];
        for id in self.ids() {
            for used in self[id].kind.field_types().iter().flat_map(|(repr, _)| repr.items()) {
                users[used.0].push(id);
            }
        }
        users
    }

    pub fn ids(&self) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.all.len()).map(ItemId)
    }

    pub fn variant_at(&self, (id, variant): (ItemId, usize)) -> Option<&Variant> {
        if let ItemKind::Enum { variants, .. } = &self[id].kind { variants.get(variant) } else { None }
    }

    /// What the innermost variant of a route holds.
    pub fn payload_at(&self, route: &Route) -> Option<&Payload> {
        Some(&self.variant_at(*route.last()?)?.payload)
    }

    /// Follows aliases to what they stand for. A reused alias stays, since an option may have made it something else.
    pub fn resolve<'a>(&'a self, mut repr: &'a Repr) -> &'a Repr {
        while let Repr::Item(id) = repr
            && let ItemKind::Alias(target) = &self[*id].kind
            && self[*id].provider.is_none()
        {
            repr = target;
        }
        repr
    }
}

/// Whether a field holds its content directly, or on the heap in a list or a map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Indirection {
    Inline,
    OnHeap,
}

impl Slot {
    pub fn is_once(&self) -> bool {
        (self.min, self.max) == (1, 1)
    }

    pub fn is_optional(&self) -> bool {
        (self.min, self.max) == (0, 1)
    }

    pub fn is_flag(&self) -> bool {
        self.field.as_ref().is_some_and(|field| field.is_flag)
    }

    pub fn is_boxed_group(&self) -> bool {
        matches!(self.content, Content::Group { repr: Repr::Boxed(_), .. })
    }

    pub fn indirection(&self) -> Indirection {
        let is_single = self.is_once() || self.is_optional();
        if is_single && !matches!(self.key, SlotKey::Table { .. }) { Indirection::Inline } else { Indirection::OnHeap }
    }
}

impl Record {
    pub fn fields(&self) -> impl Iterator<Item = (&Slot, &Field)> {
        self.slots.iter().filter_map(|slot| Some((slot, slot.field.as_ref()?)))
    }
}
