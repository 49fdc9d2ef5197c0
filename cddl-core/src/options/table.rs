//! The one declaration of each option.

/// Passes the table of options to the macro `$consumer`. The fields of `Options`, the arguments of the
/// macros, the methods of `Config` and the flags of the command are all made from it.
///
/// A row has the option's documentation, its name, its type, its default, its
/// [`Section`](crate::generate::Section), an example as the macros take it, and what the command's help calls
/// its value. The type decides how each front end spells a value: see [`Setting`](crate::generate::Setting).
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_option {
    ($consumer:ident) => {
        $consumer! {
            /// The edition of the generated code: 2, or by default 1.
            edition: EditionNumber = 1u32, Schema, "2", "NUMBER";
            /// Match by the letter of RFC 8610: `?` is greedy, and a `.default` value may not be sent.
            strict: Switch = false, Schema, "true", "";
            /// Keep the members and the alternatives that the schema does not know, in these rules or with `*` in all.
            open: SelectorsOrAll = [], Schema, "true", "SELECTOR";
            /// Refuse a known key with a wrong value that a wildcard would take, in these rules or with `*` in all.
            cut: SelectorsOrAll = [], Schema, "true", "SELECTOR";
            /// Read another dialect of CDDL: `draft-04`, that of 2014.
            dialect: OptionalText = None, Schema, "\"draft-04\"", "NAME";
            /// Make the types marked with these `.feature`s match nothing.
            disable_features: Names = [], Schema, "[\"json\"]", "NAMES";
            /// More folders in which to look for modules.
            include_paths: Folders = [], Schema, "[\"schema/lib\"]", "FOLDER";

            /// Silence these lints, or `all`.
            allow: Names = [], Lints, "[\"name_clash\"]", "LINTS";
            /// Make these lints errors, or `all`.
            deny: Names = [], Lints, "[\"all\"]", "LINTS";

            /// Generate only what these rules reach.
            roots: Names = [], Rust, "[\"rule\"]", "RULES";
            /// Name a type or a variant (in `UpperCamelCase`), or a field (in `snake_case`).
            rename: Table = [], Rust, "{ \"rule.key\" => \"name\" }", "SELECTOR=NAME";
            /// Add a derive to a type, or with the selector `*` to all types.
            derive: TableOrAll = [], Rust, "{ \"rule\" => \"Path\" }", "[SELECTOR=]PATH";
            /// Add an attribute to a type, a field or a variant, or with the selector `*` to all types.
            attribute: TableOrAll = [], Rust, "{ \"rule\" => \"#[must_use]\" }", "[SELECTOR=]#[...]";
            /// Use a type of your own for a rule. It has to implement `Decode` and `Encode`.
            replace: Table = [], Rust, "{ \"rule\" => \"crate::Type\" }", "RULE=TYPE";
            /// Take the rules of a file as the types that are already generated in a module.
            reuse: FileTable = [], Rust, "{ \"cose.cddl\" => \"crate::cose\" }", "FILE=MODULE";
            /// Give types of their own to rules that would be aliases.
            newtype: Selectors = [], Rust, "[\"rule\"]", "RULE";
            /// Hold these fields and variants, or these rules wherever a field holds them, in a `Box`.
            boxed: Selectors = [], Rust, "[\"rule\", \"rule.key\"]", "SELECTOR";
            /// Mark these structs and enums, or with the selector `*` all of them, as `#[non_exhaustive]`.
            non_exhaustive: SelectorsOrAll = [], Rust, "[\"rule\"]", "SELECTOR";
            /// Make the values of these rules keep the bytes that they were decoded from.
            keep_bytes: Selectors = [], Rust, "[\"rule\"]", "RULE";
            /// Make these tables, or with the selector `*` all of them, keep the order of their members.
            ordered: SelectorsOrAll = [], Rust, "[\"rule\"]", "SELECTOR";
            /// The visibility of the types.
            visibility: Text = "pub", Rust, "\"pub(crate)\"", "VISIBILITY";
            /// The path to the `cddl-runtime` crate, or without a heap to `cddl-wire`.
            runtime: Text = "::cddl_runtime", Rust, "\"crate::runtime\"", "PATH";
            /// The type of integers that no smaller primitive holds: `i128`, or `i64`, which refuses some.
            int: Text = "i128", Rust, "i64", "TYPE";
            /// Give the types a lifetime, and make their strings `Cow` into the input.
            borrow: Switch = false, Rust, "true", "";
            /// Use the heap. Types with no heap are views over their input, and need only the crate `cddl-wire`.
            heap: Switch = true, Rust, "false", "";
            /// Implement `Serialize` and `Deserialize`.
            serde: Switch = true, Rust, "false", "";
            /// Let byte strings, integer keys and tags pass through JSON.
            extended_json: Switch = false, Rust, "true", "";
            /// Implement `Arbitrary`, with only valid values, for these types and those in them, or with `*` for all.
            arbitrary: SelectorsOrAll = [], Rust, "true", "SELECTOR";
        }
    };
}
