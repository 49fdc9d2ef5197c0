//! Compiles random schemas, and those of the corpus if there is one, with a way to tamper with
//! each generated type.

#[allow(dead_code)]
#[path = "src/grammar.rs"]
mod grammar;
#[allow(dead_code)]
#[path = "src/leaves.rs"]
mod leaves;
#[allow(dead_code)]
#[path = "src/meaning.rs"]
mod meaning;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use quote::{ToTokens, format_ident, quote};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let seeds = setting("CDDL_SEEDS").unwrap_or("0..48".into());
    let (first, end) = seeds.split_once("..").expect("CDDL_SEEDS is a range, such as 0..500");

    let mut code = String::new();
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let schema = grammar::schema(seed);
        let name = format!("seed_{seed}");
        let types = compile(&out, &name, &schema.text, schema.strict, false);
        write!(code, "mod {name} {{ {types} #[test] fn agrees() {{ crate::trial::random::<Start>({seed}); }} }}")
            .unwrap();
        if seed % 4 == 0 {
            let types = compile(&out, &format!("{name}_borrowing"), &schema.text, schema.strict, true);
            let again = "|bytes| cddl_runtime::Encode::to_cbor(&<Start as cddl_runtime::Decode>::from_cbor(bytes)?)";
            let test = format!("crate::trial::borrowing::<crate::{name}::Start>({seed}, {again})");
            write!(code, "mod {name}_borrowing {{ {types} #[test] fn agrees() {{ {test}; }} }}").unwrap();
        }
    }
    let largest = setting("CDDL_CORPUS_BYTES").map_or(usize::MAX, |bytes| bytes.parse().unwrap());
    let folders = setting("CDDL_CORPUS").into_iter().flat_map(|corpus| fs::read_dir(corpus).unwrap());
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|folder| folder.join("schema.cddl").is_file()) {
        let name = format!("corpus_{}", folder.file_name().unwrap().to_string_lossy().replace('-', "_"));
        let text = fs::read_to_string(folder.join("schema.cddl")).unwrap();
        if text.len() > largest {
            continue;
        }
        // Each rule gets a second name, whose Rust name is certain.
        let schema = cddl_core::Schema::parse(&text).unwrap();
        let rules: Vec<_> = schema.rules().map(|rule| rule.name()).collect();
        let text = format!(
            "{text}\nany-rule = {}\n",
            rules.iter().enumerate().map(|(n, rule)| format!("[{n}, {rule}]")).collect::<Vec<_>>().join(" / ")
        );
        let types = compile(&out, &name, &text, false, false);
        let count = rules.len();
        write!(
            code,
            "mod {name} {{ {types} #[test] fn agrees() {{ crate::trial::published::<AnyRule>({text:?}, {count}); }} }}"
        )
        .unwrap();
    }
    fs::write(out.join("schemas.rs"), code).unwrap();
}

fn compile(out: &Path, name: &str, text: &str, strict: bool, borrow: bool) -> String {
    let schema = out.join(format!("{name}.cddl"));
    if fs::read_to_string(&schema).ok().as_deref() != Some(text) {
        fs::write(&schema, text).unwrap();
        // Cargo would take a file written during the build for a change.
        fs::File::options().write(true).open(&schema).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    cddl_build::Config::new().file(&schema).strict(strict).borrow(borrow).allow(["all"]).compile().unwrap();
    let generated = out.join(format!("{name}.rs"));
    let items = syn::parse_file(&fs::read_to_string(&generated).unwrap()).unwrap().items;
    format!("include!({generated:?}); {}", items.iter().filter(|_| !borrow).filter_map(tamper_impl).collect::<String>())
}

fn tamper_impl(item: &syn::Item) -> Option<String> {
    let (name, shapes): (_, Vec<_>) = match item {
        syn::Item::Struct(item) => (&item.ident, vec![(quote!(Self), &item.fields)]),
        syn::Item::Enum(item) => (
            &item.ident,
            item.variants.iter().map(|syn::Variant { ident, fields, .. }| (quote!(Self::#ident), fields)).collect(),
        ),
        _ => return None,
    };
    let (mut inventions, mut changes) = (Vec::new(), Vec::new());
    for (index, (path, fields)) in shapes.iter().enumerate() {
        let members: Vec<_> = fields.members().map(|member| member.into_token_stream()).collect();
        let (locals, positions): (Vec<_>, Vec<_>) = (0..members.len()).map(|n| (format_ident!("f{n}"), n)).unzip();
        let count = members.len().max(1);
        inventions
            .push(quote!(#index => ::core::option::Option::Some(#path { #(#members: Tamper::invent(chance)?),* }),));
        changes.push(quote!(#path { #(#members: #locals),* } => match chance.below(#count) { #(#positions => Tamper::tamper(#locals, chance),)* _ => {} }));
    }
    let count = shapes.len().max(1);
    let code = quote! {
        #[allow(unused, clippy::all)]
        const _: () = {
            use crate::tamper::{Chance, Tamper};
            impl Tamper for #name {
                fn invent(chance: &mut Chance) -> ::core::option::Option<Self> {
                    chance.spend()?;
                    match chance.below(#count) { #(#inventions)* _ => ::core::option::Option::None }
                }
                fn change_part(&mut self, chance: &mut Chance) {
                    match self { #(#changes,)* _ => {} }
                }
            }
        };
    };
    Some(code.to_string())
}
