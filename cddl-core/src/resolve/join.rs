//! Turns the array of a `.join` into an automaton, by Glushkov's construction.
//!
//! The string shows no bounds between its parts, so the runtime has to search for them, and needs to know which element
//! may come next. `tstr .join [word, * ("-", word)]` has three elements, and each is a state. The first `word` starts. After
//! either `word` comes `"-"` or the end, and after `"-"` comes the second `word`.

use cddl_runtime::rt::MANY;

use crate::limits;
use crate::model::{Join, Kind, Model, NodeId, kinds};

/// The states from which the next element is reached. State 0 is the start.
type Frontier = Vec<usize>;

pub(super) fn automaton(model: &Model, controller: NodeId) -> Result<Join, String> {
    let mut builder = Builder { model, join: Join { elements: Vec::new(), follow: vec![Vec::new()] }, steps: 0 };
    let last = builder.array(controller)?;
    let end = builder.join.elements.len();
    builder.link(&last, end);
    Ok(builder.join)
}

struct Builder<'m> {
    model: &'m Model,
    join: Join,
    steps: usize,
}

impl Builder<'_> {
    fn link(&mut self, from: &Frontier, element: usize) {
        for &state in from {
            if !self.join.follow[state].contains(&element) {
                self.join.follow[state].push(element);
            }
        }
    }

    fn step(&mut self) -> Result<(), String> {
        self.steps += 1;
        match self.join.elements.len() < limits::JOIN_ELEMENTS && self.steps < 16 * limits::JOIN_ELEMENTS {
            true => Ok(()),
            false => {
                Err(format!("has more than the limit of {} elements once it is written out", limits::JOIN_ELEMENTS))
            }
        }
    }

    fn array(&mut self, id: NodeId) -> Result<Frontier, String> {
        self.step()?;
        match &self.model[self.model.peel_annotations(id)].kind {
            Kind::Array(group) => self.part(*group, vec![0]),
            Kind::Choice { alternatives, .. } => union(alternatives.iter().map(|each| self.array(each.node))),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Map(_) | Kind::Control { .. } => {
                Err("must be an array, or a choice of arrays".into())
            }
        }
    }

    fn part(&mut self, id: NodeId, mut frontier: Frontier) -> Result<Frontier, String> {
        self.step()?;
        match self.model.peeled(id) {
            Kind::GroupChoice(alternatives) => {
                union(alternatives.iter().map(|each| self.part(each.node, frontier.clone())))
            }
            Kind::Sequence(entries) => {
                for entry in entries {
                    frontier = self.repeated(entry.value, entry.min, entry.max, frontier)?;
                }
                Ok(frontier)
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => {
                let first_set = self.model.first_set(id);
                if !(first_set.bytes || first_set.has_texts() || first_set.is_empty()) {
                    return Err(format!("must hold only strings, and `{}` is not one", self.model.snippet(id)));
                }
                self.link(&frontier, self.join.elements.len());
                self.join.elements.push(id);
                self.join.follow.push(Vec::new());
                Ok(vec![self.join.elements.len()])
            }
        }
    }

    fn repeated(&mut self, id: NodeId, min: u64, max: u64, mut frontier: Frontier) -> Result<Frontier, String> {
        for _ in 0..min {
            frontier = self.part(id, frontier)?;
        }
        if max == MANY {
            let first_new = self.join.elements.len();
            let last = self.part(id, frontier.clone())?;
            let follow = frontier.first().map_or(Vec::new(), |&state| self.join.follow[state].clone());
            for element in follow.into_iter().filter(|&element| element >= first_new) {
                self.link(&last, element);
            }
            return union([Ok(frontier), Ok(last)]);
        }
        let mut exits = vec![Ok(if min <= max { frontier.clone() } else { Vec::new() })];
        for _ in min..max {
            frontier = self.part(id, frontier)?;
            exits.push(Ok(frontier.clone()));
        }
        union(exits)
    }
}

fn union(frontiers: impl IntoIterator<Item = Result<Frontier, String>>) -> Result<Frontier, String> {
    let mut all = frontiers.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
    all.sort_unstable();
    all.dedup();
    Ok(all)
}
