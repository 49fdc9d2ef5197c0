//! The longer documentation of the methods of `Config` that set options. Their first lines come from the table of
//! options in `cddl-core`, which the macros and the command share.

/// Gives a text with an example, in Markdown. Hidden lines make the example compile its schema in a temporary folder,
/// and check that the generated code has the text `shows` in it.
macro_rules! explain {
    (
        $(#[doc = $text:literal])*
        schema: $schema:literal,
        calls: [$($call:literal),+],
        $(beside: ($file:literal, $content:literal),)?
        shows: $shows:literal,
    ) => {
        concat!(
            $($text, "\n",)*
            "\n# Examples\n\n```text\n; api.cddl\n", $schema, "\n```\n\n```\n",
            "# let folder = tempfile::tempdir()?;\n",
            "# std::env::set_current_dir(&folder)?;\n",
            "# std::fs::write(\"api.cddl\", ", stringify!($schema), ")?;\n",
            $(
                "# std::fs::create_dir(\"vendor\")?;\n",
                "# std::fs::write(", stringify!($file), ", ", stringify!($content), ")?;\n",
            )?
            "cddl_build::Config::new()\n    .file(\"api.cddl\")\n    .edition(2)\n",
            $("    ", $call, "\n",)+
            "#   .out_dir(\".\")\n    .compile()?;\n",
            "# let code = std::fs::read_to_string(\"api.rs\")?;\n",
            "# assert!(code.contains(", stringify!($shows), "), \"{code}\");\n",
            "# Ok::<(), Box<dyn std::error::Error>>(())\n```",
        )
    };
}

/// What follows the first line of an option's documentation. An option need not have an arm here.
macro_rules! details {
    (edition) => {
        "Generated names and types are part of your crate's API, so they change only with the edition. New code \
         should ask for edition 2, as every example on this page does. Edition 1 stays as it is, for the programs \
         that use it. These editions have nothing to do with Rust's."
    };
    (strict) => {
        explain! {
            /// By default, an optional element of an array is skipped if the elements after it need the room, and a
            /// peer may send a value that equals the default. Published protocols rely on both. This also refuses
            /// the uses of control operators that go beyond the RFCs.
            ///
            /// In the example, the array `[h'']` is refused, because `extra` takes its only element.
            schema: "sealed = [? extra: bstr, body: bstr]",
            calls: [".strict(true)"],
            shows: "pub struct Sealed",
        }
    };
    (open) => {
        explain! {
            /// Use this if a peer may have a newer schema than yours. A map gets a field `extra` for unknown members.
            /// A choice whose alternatives are told apart by constants or tags gets a variant `Unknown`. What they
            /// hold is written back, and what the schema does know is checked as before.
            schema: r#"job = { id: uint, state: "queued" / "done" }"#,
            calls: [r#".open(["*"])"#],
            shows: "Unknown(",
        }
    };
    (cut) => {
        explain! {
            /// A wildcard is an entry such as `* int => any`. By the rules of CDDL, it also takes a member whose key
            /// another entry knows, if the value does not fit that entry. Use this option for untrusted data.
            ///
            /// In the example, `{1: "x"}` is an error. Otherwise it would be a header with no algorithm.
            schema: "header = { ? &(algorithm: 1) => int, * int => any }",
            calls: [r#".cut(["*"])"#],
            shows: "pub struct Header",
        }
    };
    (dialect) => {
        explain! {
            /// That draft came before RFC 8610, and has another syntax. To convert a file once and for all, run
            /// `cddl upgrade`.
            schema: "*Point { x: int; y: int; }",
            calls: [r#".dialect("draft-04")"#],
            shows: "pub struct Point",
        }
    };
    (disable_features) => {
        explain! {
            /// Such types are dropped from choices. This turns a schema that is written for both JSON and CBOR into
            /// plain types for one of them. In the example, `nonce` is a `Bytes`, and not an enum.
            schema: r#"token = { nonce: tstr .feature "json" / bstr .feature "cbor" }"#,
            calls: [r#".disable_features(["json"])"#],
            shows: "pub nonce: ::cddl_runtime::Bytes",
        }
    };
    (include_paths) => {
        explain! {
            /// A module is a file from which a schema takes rules, with `;# import` or `;# include`. It is looked for
            /// beside the file that names it, and then in these folders in order. The example finds
            /// `vendor/units.cddl`.
            schema: ";# import units\nreading = [celsius]",
            calls: [r#".include_paths(["vendor"])"#],
            beside: ("vendor/units.cddl", "celsius = -80..60"),
            shows: "pub struct Celsius",
        }
    };
    (allow) => {
        explain! {
            /// A lint is a warning about something that CDDL allows but that is probably not meant. Each warning
            /// gives the name of its lint. A name counts for more than `all`, here and in [`deny`](Self::deny).
            schema: "job = { retries: uint .default 3 }",
            calls: [r#".deny(["all"])"#, r#".allow(["useless_default"])"#],
            shows: "pub struct Job",
        }
    };
    (deny) => {
        explain! {
            /// Otherwise a lint is a warning of Cargo's. In the example, the build would fail if the schema came to
            /// have a rule that nothing can match, such as `[* int, int]`.
            schema: "numbers = [+ int]",
            calls: [r#".deny(["never_matches"])"#],
            shows: "pub struct Numbers",
        }
    };
    (roots) => {
        explain! {
            /// This shortens the build if you need only a part of a large schema. The example generates `Request` and
            /// `Key`, but not `Response`.
            schema: "request = [key]\nresponse = [bool]\nkey = tstr .size (1..8)",
            calls: [r#".roots(["request"])"#],
            shows: "pub struct Key",
        }
    };
    (rename) => {
        explain! {
            /// Call it once for each name. A field and the type that is written in its place have the same
            /// [selector](Self#selectors), and the case of the name says which of them is meant.
            ///
            /// The example gives `struct Job { id: u64, priority: Priority }` and `enum Priority { Low, Urgent }`.
            schema: r#"job = { 1 => uint, 2 => "low" / "high" }"#,
            calls: [
                r#".rename("job.1", "id")"#,
                r#".rename("job.2", "priority")"#,
                r#".rename("job.2", "Priority")"#,
                r#".rename("job.2.high", "Urgent")"#
            ],
            shows: "pub priority: Priority",
        }
    };
    (derive) => {
        explain! {
            /// `value` is the path of a derive macro. There is no need to ask for `Debug`, `Clone`, `PartialEq` or
            /// serde's traits. `Eq`, `Ord`, `Hash` and `Copy` are also there wherever the type allows them.
            schema: r#"level = "low" / "high""#,
            calls: [r#".derive("level", "clap::ValueEnum")"#],
            shows: "clap::ValueEnum",
        }
    };
    (attribute) => {
        explain! {
            /// `value` is the whole attribute, with its `#[` and `]`. Attributes of serde do not apply, because
            /// `Serialize` and `Deserialize` are not derived.
            schema: "receipt = { id: uint, ? debug: tstr }",
            calls: [r##".attribute("receipt", "#[must_use]")"##, r##".attribute("receipt.debug", "#[doc(hidden)]")"##],
            shows: "#[must_use]",
        }
    };
    (replace) => {
        explain! {
            /// `value` is the path of the type, which alone then decides what is valid. It also needs `Debug`,
            /// `Clone` and `PartialEq`, and unless the rule holds floats, `Eq`, `Ord` and `Hash`. The schema need not
            /// define the rule. The documentation of `cddl_runtime::Decode` shows how to write such a type.
            schema: "peer = { name: tstr, host: address }\naddress = bstr .size 4",
            calls: [r#".replace("address", "crate::Address")"#],
            shows: "crate::Address",
        }
    };
    (reuse) => {
        explain! {
            /// Without this, two schemas that take in the same file each get their own copy of its types. `value` is
            /// the path of the Rust module that has the types, in this crate or in another. Both sides need edition
            /// 2. If their definitions of a rule differ, the build stops with an error that names it.
            schema: ";# import units\nreading = [celsius]",
            calls: [r#".include_paths(["vendor"])"#, r#".reuse("vendor/units.cddl", "crate::units")"#],
            beside: ("vendor/units.cddl", "celsius = -80..60"),
            shows: "crate::units",
        }
    };
    (newtype) => {
        explain! {
            /// A rule such as `coin = uint` is normally `type Coin = u64`. With a type of its own, it cannot be mixed
            /// up with another number, and you can implement traits for it.
            schema: "payment = [amount: coin]\ncoin = uint",
            calls: [r#".newtype(["coin"])"#],
            shows: "pub struct Coin",
        }
    };
    (boxed) => {
        explain! {
            /// Recursive types are boxed without being asked. Use this to keep a large and rare part from making
            /// every value large.
            schema: "event = { id: uint, ? crash: dump }\ndump = [registers: bstr .size 512]",
            calls: [r#".boxed(["event.crash"])"#],
            shows: "Box<Dump>",
        }
    };
    (non_exhaustive) => {
        explain! {
            /// In a library, this lets the schema gain optional members and alternatives without breaking the struct
            /// literals and the `match`es of other crates. They build a struct with its `new` and `with_` methods.
            schema: "settings = { name: tstr, ? verbose: bool }",
            calls: [r#".non_exhaustive(["*"])"#],
            shows: "#[non_exhaustive]",
        }
    };
    (keep_bytes) => {
        explain! {
            /// The rule's type becomes a `cddl_runtime::Kept`, which dereferences to the value. Until the value is
            /// changed, it is written as the same bytes, so a hash or a signature over them holds.
            schema: "signed = [body, seal: bstr]\nbody = { amount: uint }",
            calls: [r#".keep_bytes(["body"])"#],
            shows: "Kept<BodyContent>",
        }
    };
    (ordered) => {
        explain! {
            /// A table is a map with any number of members of one kind. It is normally a `BTreeMap`, which sorts
            /// them. With this option it is a `cddl_runtime::OrderedMap`.
            schema: "steps = {* tstr => uint}",
            calls: [r#".ordered(["steps"])"#],
            shows: "OrderedMap<",
        }
    };
    (visibility) => {
        explain! {
            /// The default is `pub`.
            schema: "point = [x: int, y: int]",
            calls: [r#".visibility("pub(crate)")"#],
            shows: "pub(crate) struct Point",
        }
    };
    (runtime) => {
        explain! {
            /// Set this if you have renamed the dependency, or if you reach it through a crate that exports it.
            schema: "note = [body: bstr]",
            calls: [r#".runtime("::my_sdk::cddl_runtime")"#],
            shows: "::my_sdk::cddl_runtime::Bytes",
        }
    };
    (int) => {
        explain! {
            /// CBOR's integers have 65 bits, which is why CDDL's `int` is an `i128` by default. `Value`, `Number` and
            /// `IntOrText` hold an `i128` with either setting.
            schema: "offset = [seconds: int]",
            calls: [r#".int("i64")"#],
            shows: "pub seconds: i64",
        }
    };
    (borrow) => {
        explain! {
            /// Decoding then does not copy strings. Each type that has a lifetime also has `into_owned`. This cannot
            /// be combined with [`extended_json`](Self::extended_json). The example gives `Note<'a>`.
            schema: "note = [title: tstr, body: bstr]",
            calls: [".borrow(true)"],
            shows: "pub struct Note<'a>",
        }
    };
    (heap) => {
        explain! {
            /// Switch this off for firmware that has no allocator. It needs edition 2. In the example, `motor` is a
            /// `&str`, and `steps` is a `cddl_wire::List`.
            schema: "command = [motor: tstr, steps: [* -100..100]]",
            calls: [".heap(false)"],
            shows: "::cddl_wire::List<",
        }
    };
    (serde) => {
        explain! {
            /// This is on by default. The two traits read and write the same shape as the schema describes, and check
            /// all of it. `from_cbor` and `to_cbor` do not need them.
            schema: "point = [x: int, y: int]",
            calls: [".serde(false)"],
            shows: "pub struct Point",
        }
    };
    (extended_json) => {
        explain! {
            /// JSON has none of the three, so writing them is normally an error. With this option, byte strings are
            /// base64url, integer keys are decimal text, and tags are left out. The example reads `{"1": "AQI"}`.
            schema: "key = #6.99({ 1 => bstr })",
            calls: [".extended_json(true)"],
            shows: "pub struct Key",
        }
    };
    (arbitrary) => {
        explain! {
            /// This is for fuzzing and for property tests. It needs the feature `arbitrary` of `cddl-runtime`.
            schema: "part = { code: tstr .size 3, ? parts: [+ part] }",
            calls: [r#".arbitrary(["*"])"#],
            shows: "impl_arbitrary",
        }
    };
    ($other:ident) => {
        ""
    };
}

pub(crate) use {details, explain};
