//! `Arbitrary` for generated types: the sampler makes a valid item from the input, and the type decodes it.
//!
//! So a value is valid for the same reason that a decoded one is, whatever options shaped its type.

mod foreign;
mod types;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use std::sync::OnceLock;

use arbitrary::Unstructured;

use crate::control::abnf;
use crate::data::Format;
use crate::decode::{Decoder, ReadResult, matches_all};
use crate::grammar::{Control, Grammar, Kind, NodeId};
use crate::sample::{Judge, Request};
use crate::{Encode, Error, Value};
pub use foreign::{Foreign, WithArbitrary, WithoutArbitrary};

/// Reads an item if it matches a type.
type Reader = fn(&mut Decoder<'_>) -> ReadResult<()>;

/// Makes an instance of a type of the user's own from random bytes.
type Maker = fn(&[u8]) -> Option<Value>;

/// What generated code keeps in a `static` to make values of the types of one schema.
pub struct Recipes {
    packed_grammar: &'static [u8],
    /// Generated decoders, each with the nodes of the grammar that it is the judge of.
    readers: &'static [(&'static [usize], Reader)],
    makers: &'static [(&'static [usize], Maker)],
    unpacked: OnceLock<Option<Unpacked>>,
}

struct Unpacked {
    grammar: Grammar,
    readers: BTreeMap<NodeId, Reader>,
    makers: BTreeMap<NodeId, Maker>,
}

impl Recipes {
    pub const fn new(
        packed_grammar: &'static [u8],
        readers: &'static [(&'static [usize], Reader)],
        makers: &'static [(&'static [usize], Maker)],
    ) -> Self {
        Self { packed_grammar, readers, makers, unpacked: OnceLock::new() }
    }

    /// A value of the type that `decode` reads, and that is the node `root`.
    pub fn make<T>(
        &self,
        root: usize,
        source: &mut Unstructured<'_>,
        decode: fn(&[u8]) -> Result<T, Error>,
    ) -> arbitrary::Result<T> {
        let unpacked = self.unpacked.get_or_init(|| self.unpack()).as_ref();
        let item = unpacked.and_then(|unpacked| unpacked.item(NodeId(root), source));
        item.and_then(|item| decode(&item).ok()).ok_or(arbitrary::Error::IncorrectFormat)
    }

    fn unpack(&self) -> Option<Unpacked> {
        let grammar = Grammar::from_bytes(self.packed_grammar)?;
        Some(Unpacked { grammar, readers: by_node(self.readers), makers: by_node(self.makers) })
    }
}

fn by_node<F: Copy>(functions: &[(&[usize], F)]) -> BTreeMap<NodeId, F> {
    functions.iter().flat_map(|&(nodes, function)| nodes.iter().map(move |&node| (NodeId(node), function))).collect()
}

impl Unpacked {
    fn item(&self, root: NodeId, source: &mut Unstructured<'_>) -> Option<Vec<u8>> {
        let request = Request { grammar: &self.grammar, judge: self, root, is_json: false };
        let (item, used) = request.steered(source.peek_bytes(source.len())?)?;
        source.bytes(used).ok()?;
        item.to_cbor().ok()
    }
}

impl Judge for Unpacked {
    fn verdict(&self, id: NodeId, encoded: &[u8], format: Format) -> Option<bool> {
        self.readers.get(&id).map(|&reader| matches_all(encoded, format, reader))
    }

    fn own_instance(&self, id: NodeId, random: &[u8]) -> Option<Value> {
        self.makers.get(&id)?(random)
    }

    fn passes_control(&self, id: NodeId, encoded: &[u8]) -> bool {
        // Generated code has no decoder for a control alone. The others are judged with their type, once that has its size.
        let Kind::Control { control: Control::Abnf { grammar, on_bytes }, .. } = &self.grammar[id].kind else {
            return true;
        };
        matches_all(encoded, Format::Cbor, |decoder| {
            abnf(decoder, grammar, *on_bytes).map(|()| decoder.seek(encoded.len()))
        })
    }
}
