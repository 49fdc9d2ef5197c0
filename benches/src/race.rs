//! Runs contenders in turns, and prints each one's median beside that of the first.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 31;
const TURN: Duration = Duration::from_millis(3);

pub struct Race<'a> {
    name: String,
    contenders: Vec<(&'static str, Box<dyn Fn() + 'a>)>,
}

pub fn race<'a>(workload: &str, task: &str) -> Race<'a> {
    Race { name: format!("{workload} {task}"), contenders: Vec::new() }
}

impl<'a> Race<'a> {
    /// Dropping the result is part of the time.
    pub fn add<T>(mut self, name: &'static str, work: impl Fn() -> T + 'a) -> Self {
        self.contenders.push((name, Box::new(move || drop(black_box(work())))));
        self
    }

    pub fn run(self) {
        if std::env::args().nth(1).is_some_and(|filter| !self.name.contains(&filter)) {
            return;
        }
        let time = |work: &dyn Fn(), calls: u32| {
            let start = Instant::now();
            (0..calls).for_each(|_| work());
            start.elapsed().as_secs_f64() / f64::from(calls)
        };
        let calls = |work: &dyn Fn()| (TURN.as_secs_f64() / time(work, 2).min(time(work, 2))).ceil() as u32;
        let mut results: Vec<_> = self.contenders.iter().map(|(_, work)| (calls(work), Vec::new())).collect();
        for _ in 0..ROUNDS {
            for ((_, work), (calls, times)) in self.contenders.iter().zip(&mut results) {
                times.push(time(work, *calls));
            }
        }
        results.iter_mut().for_each(|(_, times)| times.sort_by(f64::total_cmp));
        let medians: Vec<_> = results.iter().map(|(_, times)| times[ROUNDS / 2]).collect();
        let others = self.contenders.iter().zip(&medians).skip(1);
        let others: Vec<_> = others.map(|((name, _), time)| format!("{name} {:.2}x", time / medians[0])).collect();
        println!("{:<24} {} {:>9.2} µs | {}", self.name, self.contenders[0].0, medians[0] * 1e6, others.join(", "));
    }
}

pub fn ciborium_write(value: &impl serde::Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

/// The CBOR races of a workload, where the peers have one type for serde and one for minicbor.
/// A type for zerocbor joins the race to encode.
macro_rules! cbor_races {
    ($name:literal, $bytes:expr, $ours:ty, $serde:ty, $mini:ty, borrowed: $ours_borrowed:ty, $mini_borrowed:ty $(, zerocbor: $zero:ty)?) => {{
        use cddl_runtime::{Decode, Encode};
        use std::hint::black_box;
        use $crate::race::{ciborium_write, race};

        let bytes: &[u8] = $bytes;
        let ours = <$ours>::from_cbor(bytes).unwrap();
        let (plain, mini): ($serde, $mini) = (ciborium::from_reader(bytes).unwrap(), minicbor::decode(bytes).unwrap());
        let cbor4ii_write = || cbor4ii::serde::to_vec(Vec::new(), black_box(&plain)).unwrap();
        for written in [ciborium_write(&plain), cbor4ii_write(), minicbor::to_vec(&mini).unwrap()] {
            assert_eq!(<$ours>::from_cbor(&written).unwrap(), ours, "a peer has other data");
        }
        race($name, "decode")
            .add("ours", || <$ours>::from_cbor(black_box(bytes)).unwrap())
            .add("ciborium", || ciborium::from_reader::<$serde, _>(black_box(bytes)).unwrap())
            .add("cbor4ii", || cbor4ii::serde::from_slice::<$serde>(black_box(bytes)).unwrap())
            .add("minicbor", || minicbor::decode::<$mini>(black_box(bytes)).unwrap())
            .add("clone", || black_box(&ours).clone())
            .run();
        race($name, "borrow")
            .add("ours", || <$ours_borrowed>::from_cbor(black_box(bytes)).unwrap())
            .add("minicbor", || minicbor::decode::<$mini_borrowed>(black_box(bytes)).unwrap())
            .run();
        race($name, "encode")
            .add("ours", || black_box(&ours).to_cbor().unwrap())
            .add("ciborium", || ciborium_write(black_box(&plain)))
            .add("cbor4ii", cbor4ii_write)
            .add("minicbor", || minicbor::to_vec(black_box(&mini)).unwrap())
            $(.add("zerocbor", {
                let zero: $zero = ciborium::from_reader(bytes).unwrap();
                let write = move || zerocbor::to_cbor_vec(black_box(&zero)).unwrap();
                assert_eq!(<$ours>::from_cbor(&write()).unwrap(), ours, "zerocbor has other data");
                write
            }))?
            .run();
    }};
}
pub(crate) use cbor_races;

/// A schema's text, its owned types, and its borrowing ones in `borrowed`.
macro_rules! schema {
    ($text:tt) => {
        #[allow(dead_code)]
        const SCHEMA: &str = $text;
        cddl_macro::cddl!($text);
        mod borrowed {
            cddl_macro::cddl!($text, borrow = true);
        }
    };
}
pub(crate) use schema;
