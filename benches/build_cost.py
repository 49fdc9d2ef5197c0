#!/usr/bin/env python3
"""Measures what a schema adds to a build. Each argument is a schema file to measure as well.

Times are CPU seconds, with Cargo's default profiles, in which macros are not optimised.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OURS = f'cddl-macro = {{ path = "{ROOT}/cddl-macro" }}\n'
RUNTIME = f'cddl-runtime = {{ path = "{ROOT}/cddl-runtime" }}\n'
FULL_RUNTIME = RUNTIME.replace(" }", ', features = ["json", "regexp"] }')
TRIES = 5

READ_INPUT = "let bytes = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();"
SMALL_OURS = """
cddl_macro::cddl!("reading = { sensor: tstr .size (1..32), ? celsius: -80..60 }");
use cddl_runtime::{Decode, Encode};
fn main() { %s println!("{:?}", Reading::from_cbor(&bytes).unwrap().to_cbor()); }
"""
SMALL_PLAIN = """
#[derive(serde::Serialize, serde::Deserialize)]
struct Reading { sensor: String, celsius: Option<i8> }
fn main() {
    %s
    let reading: Reading = ciborium::from_reader(&bytes[..]).unwrap();
    ciborium::into_writer(&reading, std::io::stdout()).unwrap();
}
"""
SIGNED_OURS = """
cddl_macro::include_cddl!("%s/benches/src/open_message.cddl", edition = 2);
fn main() { %s std::hint::black_box(<Message as cddl_runtime::Decode>::from_cbor(&bytes).unwrap()); }
"""
SIGNED_COSET = """
use coset::{CoseSign1, TaggedCborSerializable};
fn main() { %s std::hint::black_box(CoseSign1::from_tagged_slice(&bytes).unwrap()); }
"""


def cargo(folder: Path, *arguments: str, error: str | None = None) -> float:
    """Runs Cargo, and gives the CPU time of it and of all that it started. It has to fail only with `error`."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = {**os.environ, "CARGO_INCREMENTAL": "0", "CARGO_TARGET_DIR": str(folder / "target")}
    run = subprocess.run(["cargo", "--quiet", *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    is_as_expected = run.returncode == 0 if error is None else error in run.stderr and "1 previous error" in run.stderr
    if not is_as_expected:
        sys.exit(run.stderr or "Cargo should have failed")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_crate(folder: Path, dependencies: str, source: str) -> None:
    (folder / "src").mkdir(parents=True, exist_ok=True)
    package = '[package]\nname = "app"\nedition = "2024"\n[workspace]\n[profile.release]\nstrip = true\n'
    package += '[profile.small]\ninherits = "release"\nopt-level = "z"\nlto = true\n'
    (folder / "Cargo.toml").write_text(f"{package}[dependencies]\n{dependencies}")
    (folder / "src/main.rs").write_text(source)


def check_time(folder: Path, items: str, error: str | None = None) -> float:
    """The least time to check a crate of these items, once its dependencies are built."""
    times = []
    for _ in range(TRIES):
        write_crate(folder, OURS + FULL_RUNTIME, f"#![allow(warnings)]\n{items}\nfn main() {{}}")
        times.append(cargo(folder, "check", error=error))
    return min(times)


def expansion_time(folder: Path, items: str) -> float:
    """rustc gives up at an unresolved import, after it has expanded macros and before it checks types."""
    return check_time(folder, f"use absent_crate::*; {items}", error="absent_crate")


def measure_schema(folder: Path, schema: Path) -> None:
    """Expansion is what the macro takes beyond the same code in a file. Checking would drown that in noise."""
    code = folder / "generated.rs"
    command = ["cargo", "run", "--quiet", "-p", "cddl-cli", "--", "rust", str(schema), "-o", str(code)]
    subprocess.run([*command, "--allow", "all"], cwd=ROOT, check=True)
    checking = check_time(folder, f'include!("{code}");')
    expanding = expansion_time(folder, f'cddl_macro::include_cddl!("{schema}");')
    expanding -= expansion_time(folder, f'include!("{code}");')
    lines = [len(file.read_text().splitlines()) for file in (schema, code)]
    print(f"{schema}: {lines[0]} lines give {lines[1]}; expanding {expanding:.2f} s, checking {checking:.2f} s")


def many_rules(folder: Path, count: int) -> Path:
    rule = 'r{0} = {{ id: 0..{0}, name: tstr .size (1..64), ? next: [* r{1}], kind: "a" / "b" }}\n'
    schema = folder / f"{count}-rules.cddl"
    schema.write_text("".join(rule.format(n, (n + 1) // 2) for n in range(1, count + 1)))
    return schema


def clean_build_time(folder: Path, dependencies: str, source: str) -> float:
    write_crate(folder, dependencies, source)
    cargo(folder, "fetch")
    shutil.rmtree(folder / "target", ignore_errors=True)
    return cargo(folder, "build")


def binary_size(folder: Path, dependencies: str, source: str, profile: str) -> int:
    write_crate(folder, dependencies, source)
    cargo(folder, "build", "--profile", profile)
    return (folder / "target" / profile / "app").stat().st_size


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        plain = 'serde = { version = "1", features = ["derive"] }\nciborium = "0.2"\n'
        theirs = clean_build_time(folder, plain, SMALL_PLAIN % READ_INPUT)
        ours = clean_build_time(folder, OURS + RUNTIME, SMALL_OURS % READ_INPUT)
        print(f"clean debug build: ours {ours:.1f} s, serde and ciborium {theirs:.1f} s")

        given = [Path(argument).resolve() for argument in sys.argv[1:]]
        for schema in [many_rules(folder, 100), many_rules(folder, 1000), *given]:
            measure_schema(folder, schema)

        for profile in ["release", "small"]:
            empty = binary_size(folder, "", f"fn main() {{ {READ_INPUT} std::hint::black_box(bytes); }}", profile)
            our_size = binary_size(folder, OURS + RUNTIME, SIGNED_OURS % (ROOT, READ_INPUT), profile) - empty
            their_size = binary_size(folder, 'coset = "0.4"\n', SIGNED_COSET % READ_INPUT, profile) - empty
            print(f"a COSE_Sign1 decoder adds, in {profile}: ours {our_size >> 10} KiB, coset {their_size >> 10} KiB")


if __name__ == "__main__":
    main()
