cddl_macro::cddl!("start = grow<int>  grow<t> = [? grow<[t]>]");

fn main() {}
