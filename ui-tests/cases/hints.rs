cddl_macro::cddl!("head = { alg: 1 => int }");
cddl_macro::cddl!("head = { &(alg: 1): int }");
cddl_macro::cddl!("head = { alg = int }");
cddl_macro::cddl!("head = { name => tstr }");
cddl_macro::cddl!("head = { e'alg' => int }  alg = 1");
cddl_macro::cddl!("list = [2**5 int]");
cddl_macro::cddl!("list = [names: +tstr]");
cddl_macro::cddl!("head = { name?: tstr }");
cddl_macro::cddl!("list = [int, ...]");
cddl_macro::cddl!("list = int[]");
cddl_macro::cddl!("word = 0..2**32-1");
cddl_macro::cddl!("count = 1..");
cddl_macro::cddl!("name = tstr .size 1..8");
cddl_macro::cddl!("tagged = #6.TBD1(bstr)");
cddl_macro::cddl!("tagged = #6.1(int, tstr)");
cddl_macro::cddl!("any-of = list<int / tstr>  list<t> = [* t]");
cddl_macro::cddl!("head = { (a: 1) / (b: 2) }");
cddl_macro::cddl!("head = { a: int / b: tstr }");
cddl_macro::cddl!("head = { $$more }  $$more /= (a: 1)");
cddl_macro::cddl!("key = _CDDL_CODEGEN_EXTERN_TYPE_");
cddl_macro::cddl!(";# import rfc9052\nkey = COSE_Key");
cddl_macro::cddl!("head = { one: => int, two: 1..2.5, three: tsrt }");
cddl_macro::cddl!("a = 1  unused<t> = [t, 1..2.5]", edition = 2);

// The option supplies what the schema leaves undefined, so this has no error.
mod supplied {
    cddl_macro::cddl!("sealed = [key]", edition = 2, replace = { "key" => "cddl_runtime::Value" });
}

fn main() {}
