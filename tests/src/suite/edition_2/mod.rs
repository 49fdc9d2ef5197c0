//! The types of edition 2, used as its manual says.

mod building;
mod formats;
mod names;
mod options;
mod shapes;
mod stability;
