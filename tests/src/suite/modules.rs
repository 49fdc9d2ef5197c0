//! `;# import` and `;# include`.

use std::fs;

use cddl_core::{Loader, Schema, SchemaError};

use crate::judge::cbor;

const SHAPES: &str =
    "point = [coordinate, coordinate]\ncoordinate = int\nlist<point> = [* point]\n$shape /= point\nunused = 1\n";

fn load(main: &str, modules: &[(&str, &str)]) -> Result<Schema, SchemaError> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in [("main.cddl", main), ("shapes.cddl", SHAPES)].iter().chain(modules) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    Loader::new().file(folder.path().join("main.cddl")).include_paths([folder.path().join("lib")]).load()
}

fn names(main: &str) -> String {
    load(main, &[]).unwrap().rules().map(|rule| rule.name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn directives_select_rules() {
    assert_eq!(names(";# import shapes\na = point"), "a point coordinate");
    assert_eq!(names(";# import shapes\na = point\npoint = 1"), "a point");
    assert_eq!(names(";# include shapes\na = 1"), "a point coordinate $shape unused");
    assert_eq!(names(";# include unused, coordinate from shapes"), "coordinate unused");
    assert_eq!(names(";# import point from shapes"), "point coordinate");
    assert_eq!(names(";# import * from SHAPES as s"), "s.point s.coordinate s.$shape s.unused");
    assert_eq!(names(";# import s.point from shapes as s"), "s.point s.coordinate");
    assert_eq!(names(";# import point from shapes as s"), "point s.point s.coordinate");
}

#[test]
fn prefixes_spare_parameters_and_keep_sockets() {
    let schema = load("a = s.list<s.$shape>\ns.$shape /= tstr\n;# import shapes as s", &[]).unwrap();
    assert!(schema.root().unwrap().check_cbor(&cbor(r#"["a", [1, 2]]"#)).is_ok());
    assert!(schema.root().unwrap().check_cbor(&cbor("[1]")).is_err());
}

#[test]
fn modules_nest_and_are_found_on_the_include_paths() {
    let modules = [("lib/outer.cddl", ";# import inner as i\nwrap = [i.leaf]"), ("lib/inner.cddl", "leaf = 7")];
    let schema = load("a = o.wrap\n;# import outer as o", &modules).unwrap();
    assert!(schema.rule("o.i.leaf").is_some() && schema.root().unwrap().check_cbor(&cbor("[7]")).is_ok());
}

#[test]
fn mistakes_point_into_the_right_file() {
    let report = |main, modules| load(main, modules).unwrap_err().to_string();
    assert!(report("a = b\n;# import bad", &[("bad.cddl", "\nb = [oops]")]).contains("bad.cddl:2:6"));
    assert!(report(";# include shapes\npoint = 1", &[]).contains("`point` is defined twice"));
    assert!(report(";# include point from shapes", &[]).contains("`coordinate` is not defined"));
    assert!(report(";# import pint from shapes", &[]).contains("module `shapes` has no rule `pint`"));
    assert!(report(";# import \"shapes.cddl\"", &[]).contains("malformed directive"));
    assert!(report(";# include x", &[("x.cddl", ";# include y"), ("y.cddl", ";# include x")]).contains("from itself"));
    assert!(report("a = b\n;# import gone", &[]).contains("the module `gone`, which was not found"));
}

#[test]
fn a_missing_module_alone_is_a_warning() {
    let schema = load("a = 1\n;# import gone\n;# another comment", &[]).unwrap();
    assert!(matches!(schema.warnings(), [only] if only.message().contains("`gone` was not found")));
}

#[test]
fn the_macro_takes_include_paths() {
    cddl_macro::cddl!(";# import reading\nlog = [+ reading]", include_paths = ["schema"]);
    assert_eq!(Log(vec![Reading::new("roof".into(), ReadingState::Ok)]).len(), 1);
}
