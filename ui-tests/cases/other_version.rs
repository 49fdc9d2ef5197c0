const _: () = cddl_runtime::rt::require_version("0.0.1");

fn main() {}
