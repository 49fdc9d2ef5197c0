//! Sockets under a prefix, and modules that are not there.

use crate::Folder;

fn with_modules(main: &str) -> Folder {
    let folder = Folder::new();
    folder.write("lib.cddl", "version = [tstr, ? $scheme, * $$more]").write("plugs.cddl", "$scheme /= 1");
    folder.write("outer.cddl", ";# import lib as lib\nwrapped = lib.version");
    folder.write("own.cddl", "version = [tstr, ? $scheme]  $scheme /= 2");
    folder.write("a.cddl", main).write("a.edn", r#"["a", 1]"#);
    folder
}

#[test]
fn the_importer_plugs_a_socket_that_the_module_only_uses() {
    for main in [
        ";# import lib as lib\ntop = lib.version\n$scheme /= 1",
        ";# import lib as lib\ntop = lib.version\nlib.$scheme /= 1",
        ";# import lib as lib\ntop = lib.version\n$$more //= (1)",
        ";# include lib as lib\n;# import plugs\ntop = lib.version",
        ";# import outer as o\ntop = o.wrapped\n$scheme /= 1",
    ] {
        with_modules(main).run("validate a.cddl a.edn").succeeds();
    }
}

#[test]
fn a_socket_that_the_module_plugs_is_its_own() {
    with_modules(";# import own as own\ntop = own.version\n$scheme /= 1")
        .run("validate a.cddl a.edn")
        .fails(1, &["a.edn"]);
}

#[test]
fn a_refusal_names_the_missing_module_once() {
    let folder = with_modules(";# import $scheme from absent\nversion = [tstr, ? $scheme]  other = $scheme");
    for (line, status) in [
        ("validate a.cddl a.edn a.edn", 1),
        ("convert a.edn --schema a.cddl", 1),
        ("generate a.cddl --rule other", 1),
        ("validate a.cddl a.edn --rule elsewhere", 2),
    ] {
        let run = folder.run(line);
        assert_eq!((run.status, run.err.matches("module `absent` was not found").count()), (status, 1), "{}", run.err);
    }
    folder.run("validate a.cddl a.edn").fails(1, &["a.cddl:2:20"]);
    folder.write("a.edn", r#"["a"]"#).run("validate a.cddl a.edn").succeeds();
}
