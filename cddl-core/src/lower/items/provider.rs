//! What an item knows of the module that it is reused from. `lower::reuse` explains the option.

/// Where the type of a reused rule is.
pub(crate) struct Provider {
    /// The path that the option gives.
    pub path: String,
    /// The modules below that.
    pub modules: Vec<String>,
    /// What has to be true there. Each demand is made for only one of the types that lead to it.
    pub demands: Vec<Demand>,
}

/// A fact that the reusing side counts on, and asserts while it is being compiled.
pub(crate) struct Demand {
    pub fact: u32,
    /// It is `false` if the fact must not be true there.
    pub holds: bool,
    /// What is wrong otherwise.
    pub complaint: String,
}
