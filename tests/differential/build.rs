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

use cddl_build::Config;
use quote::{ToTokens, format_ident, quote};

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let seeds = setting("CDDL_SEEDS").unwrap_or("0..16".into());
    let (first, end) = seeds.split_once("..").expect("CDDL_SEEDS is a range, such as 0..500");

    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    let editions = setting("CDDL_EDITION").map_or(vec![1, 2], |edition| vec![edition.parse().unwrap()]);

    let is_heapless_only = setting("CDDL_HEAP").is_some_and(|heap| heap == "false");

    let mut code = String::new();
    for edition in editions {
        let mut tests = String::new();
        for seed in seeds.clone() {
            if !is_heapless_only {
                tests += &random_tests(&out, seed, edition);
            }
            if edition == 2 && (is_heapless_only || seed.is_multiple_of(2)) {
                tests += &heapless_tests(&out, seed);
            }
        }
        tests += &corpus_tests(&out, edition, is_heapless_only);
        write!(code, "mod edition_{edition} {{ {tests} }}").unwrap();
    }
    fs::write(out.join("schemas.rs"), code).unwrap();
}

fn random_tests(out: &Path, seed: u64, edition: u32) -> String {
    let schema = grammar::schema(seed, edition);
    let mut options = Config::new();
    options.strict(schema.strict).edition(edition).keep_plans();
    // Order changes no verdict. The trial shows that compiled maps and the planner keep the same one.
    options.ordered(seed.is_multiple_of(3).then_some("*"));
    let name = format!("seed_{seed}");
    let types = compile(out, &format!("{name}_{edition}"), &schema.text, options.clone(), true);
    let mut code =
        format!("mod {name} {{ {types} #[test] fn agrees() {{ crate::trial::random::<Start>({seed}, {edition}); }} }}");
    if let 1 | 2 | 5 = seed % 8 {
        let (is_open, has_cuts) = (seed % 4 == 1, seed % 8 != 1);
        let mut options = options.clone();
        options.open(is_open.then_some("*")).cut(has_cuts.then_some("*"));
        let types = compile(out, &format!("{name}_{edition}_adapted"), &schema.text, options, true);
        let test = format!("crate::trial::adapted::<Start>({seed}, {edition}, {is_open}, {has_cuts})");
        write!(code, "mod {name}_adapted {{ {types} #[test] fn agrees() {{ {test}; }} }}").unwrap();
    }
    if seed.is_multiple_of(4) {
        options.borrow(true);
        let types = compile(out, &format!("{name}_{edition}_borrowing"), &schema.text, options, false);
        let again = "|bytes| cddl_runtime::Encode::to_cbor(&<Start as cddl_runtime::Decode>::from_cbor(bytes)?)";
        let test = format!("crate::trial::borrowing::<super::{name}::Start>({seed}, {edition}, {again})");
        write!(code, "mod {name}_borrowing {{ {types} #[test] fn agrees() {{ {test}; }} }}").unwrap();
    }
    code
}

/// Some random schemas need a heap, so this tries the ones that follow from `seed` until one does not.
fn heapless_tests(out: &Path, seed: u64) -> String {
    let (is_open, has_cuts) = (seed % 8 == 2, seed % 8 == 4);
    let name = format!("seed_{seed}_heapless");
    for derived in (1..).map(|attempt| (attempt << 32) | seed) {
        let schema = grammar::schema(derived, 2);
        let mut options = Config::new();
        options.strict(schema.strict).edition(2).open(is_open.then_some("*")).cut(has_cuts.then_some("*"));
        let Some(views) = compile_without_heap(out, &name, &schema.text, options.clone()) else { continue };
        let owned = compile(out, &format!("{name}_twin"), &schema.text, options, false);
        let test =
            format!("crate::heapless::random::<views::Start, owned::Start>({derived}, {is_open}, {has_cuts}, {BOUND})");
        return format!(
            "mod {name} {{ mod views {{ {views} }} mod owned {{ {owned} }} #[test] fn agrees() {{ {test}; }} }}"
        );
    }
    unreachable!("the attempts have no end")
}

/// An inherent constant hides that of the trait.
const BOUND: &str = "{ #[allow(unused_imports)] use crate::heapless::Unbounded as _; views::Start::MAX_ENCODED_LEN }";

/// Gives `None` if the schema needs a heap.
fn compile_without_heap(out: &Path, name: &str, text: &str, mut options: Config) -> Option<String> {
    match try_compile(out, name, text, options.heap(false).clone(), true) {
        Err(error) if error.contains("needs a heap") => None,
        compiled => Some(compiled.unwrap()),
    }
}

fn corpus_tests(out: &Path, edition: u32, is_heapless_only: bool) -> String {
    let mut code = String::new();
    let largest = setting("CDDL_CORPUS_BYTES").map_or(usize::MAX, |bytes| bytes.parse().unwrap());
    let folders = setting("CDDL_CORPUS").into_iter().flat_map(|corpus| fs::read_dir(corpus).unwrap());
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|folder| folder.join("schema.cddl").is_file()) {
        let name = format!("corpus_{}", folder.file_name().unwrap().to_string_lossy().replace('-', "_"));
        let text = fs::read_to_string(folder.join("schema.cddl")).unwrap();
        // Without a heap there is much less code to compile.
        let is_tried_heapless = edition == 2 && text.len() / 2 <= largest;
        let is_tried = !is_heapless_only && text.len() <= largest;
        if !is_tried && !is_tried_heapless {
            continue;
        }
        // Each rule gets a second name, whose Rust name is certain.
        let schema = cddl_core::Schema::parse(&text).unwrap();
        let rules: Vec<_> = schema.rules().map(|rule| rule.name()).collect();
        let text = format!(
            "{text}\nany-rule = {}\n",
            rules.iter().enumerate().map(|(n, rule)| format!("[{n}, {rule}]")).collect::<Vec<_>>().join(" / ")
        );
        let options = Config::new().edition(edition).clone();
        if is_tried_heapless
            && let Some(views) = compile_without_heap(out, &format!("{name}_heapless"), &text, options.clone())
        {
            let test = format!("crate::heapless::published::<AnyRule>({text:?}, &{rules:?}, {folder:?})");
            write!(code, "mod {name}_heapless {{ {views} #[test] fn agrees() {{ {test}; }} }}").unwrap();
        }
        if !is_tried {
            continue;
        }
        let types = compile(out, &format!("{name}_{edition}"), &text, options, true);
        let test = format!("crate::trial::published::<AnyRule>({text:?}, {}, {edition})", rules.len());
        write!(code, "mod {name} {{ {types} #[test] fn agrees() {{ {test}; }} }}").unwrap();
    }
    code
}

fn compile(out: &Path, name: &str, text: &str, options: Config, is_tampered_with: bool) -> String {
    try_compile(out, name, text, options, is_tampered_with).unwrap()
}

fn try_compile(
    out: &Path,
    name: &str,
    text: &str,
    mut options: Config,
    is_tampered_with: bool,
) -> Result<String, String> {
    let schema = out.join(format!("{name}.cddl"));
    if fs::read_to_string(&schema).ok().as_deref() != Some(text) {
        fs::write(&schema, text).unwrap();
        // Cargo would take a file written during the build for a change.
        fs::File::options().write(true).open(&schema).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    options.file(&schema).allow(["all"]).compile().map_err(|error| error.to_string())?;
    let generated = out.join(format!("{name}.rs"));
    if !is_tampered_with {
        return Ok(format!("include!({generated:?});"));
    }
    // A checked newtype's field is private to its module, so the implementations go into the modules.
    let mut file = syn::parse_file(&fs::read_to_string(&generated).unwrap()).unwrap();
    add_tamper_impls(&mut file.items);
    let tampered = out.join(format!("{name}_tampered.rs"));
    fs::write(&tampered, file.into_token_stream().to_string()).unwrap();
    Ok(format!("include!({tampered:?});"))
}

fn add_tamper_impls(items: &mut Vec<syn::Item>) {
    let impls: Vec<_> = items.iter().filter_map(tamper_impl).collect();
    for item in items.iter_mut() {
        if let syn::Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) = item {
            add_tamper_impls(inner);
        }
    }
    items.extend(impls);
}

fn tamper_impl(item: &syn::Item) -> Option<syn::Item> {
    let (name, generics, shapes): (_, _, Vec<_>) = match item {
        syn::Item::Struct(item) => (&item.ident, &item.generics, vec![(quote!(Self), &item.fields)]),
        syn::Item::Enum(item) => (
            &item.ident,
            &item.generics,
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
    let lifetime = generics.lifetimes().next().map(|_| quote!(<'static>));
    let code = quote! {
        #[allow(unused, clippy::all)]
        const _: () = {
            use crate::tamper::{Chance, Tamper};
            impl Tamper for #name #lifetime {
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
    Some(syn::Item::Verbatim(code))
}
