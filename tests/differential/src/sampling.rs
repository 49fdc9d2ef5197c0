//! Holds the sampler to account. A random schema may well have no instance, so an error alone proves nothing.
//! It is a fault if an instance turns up by any other way.

use cddl_core::{Loader, SampleError, Sampler};
use cddl_runtime::{Encode, Value};
use fastrand::Rng;

use crate::grammar;
use crate::variations::{mutate, small_item};

pub struct Sampled {
    pub items: Vec<Value>,
    /// What ended the sampling early.
    error: Option<SampleError>,
    /// How many valid items are known, from the sampler or from elsewhere.
    pub instances_met: usize,
}

impl Sampled {
    pub fn from(sampler: &mut Sampler<'_>, count: usize) -> Self {
        let mut items = Vec::new();
        let error = (0..count).try_for_each(|_| sampler.sample().map(|item| items.push(item))).err();
        Self { instances_met: items.len(), items, error }
    }

    pub fn verdict(&self) -> Result<(), String> {
        match &self.error {
            Some(error) if self.instances_met > 0 => {
                Err(format!("the sampler {error}, although {} instances were met", self.instances_met))
            }
            _ => Ok(()),
        }
    }
}

/// This compiles no code, so it can try many more schemas than the other trials.
#[test]
fn the_sampler_fails_only_where_no_instance_is_known() {
    const SCHEMAS: u64 = 90;
    let (mut faults, mut without_instance) = (Vec::new(), 0);
    for seed in 0..SCHEMAS {
        let (edition, mut rng) = (1 + seed as u32 % 2, Rng::with_seed(seed));
        let meaning = grammar::schema(seed, edition);
        let schema =
            Loader::new().text("random", &meaning.text).strict(meaning.strict).edition(edition).load().unwrap();
        let rule = schema.root().unwrap();
        let mut in_cbor = Sampled::from(&mut rule.sampler(seed), 24);
        let mut in_json = Sampled::from(&mut rule.sampler(seed).json(true), 8);

        let mut starts = [&in_cbor.items[..], &in_json.items].concat();
        starts.extend((0..60).map(|_| small_item(&mut rng)));
        for mut item in starts {
            for _ in 0..5 {
                in_cbor.instances_met += usize::from(rule.check_cbor(&item.to_cbor().unwrap()).is_ok());
                in_json.instances_met += usize::from(item.to_json().is_ok_and(|text| rule.check_json(&text).is_ok()));
                mutate(&mut item, &mut rng);
            }
        }
        without_instance += u64::from(in_cbor.error.is_some());
        let fault = in_cbor.verdict().and(in_json.verdict()).err();
        faults.extend(fault.map(|fault| format!("seed {seed}: {fault}\n{}", meaning.text)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(without_instance <= SCHEMAS / 5, "the sampler found nothing for {without_instance} of {SCHEMAS} schemas");
}
