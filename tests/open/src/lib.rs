//! The options `open` and `cut`, in generated code and in the matcher.

#![cfg(test)]

mod choices;
mod cuts;
mod judge;
mod maps;
mod options;
