//! A schema's comments reach the rustdoc of what they are about, in both editions.

use cddl_core::generate::{Input, Options};

/// The lines of rustdoc above the first line of code that contains `marker`.
fn docs(schema: &str, marker: &str) -> Vec<String> {
    let in_edition = |edition| {
        let mut options = Options::default();
        options.edition = edition;
        let input = Input::Text { text: schema.into(), name: "schema".into(), line: 1, folder: None };
        let code = cddl_build::output::render(&[input], &options).code.unwrap();
        let lines = code.lines().map(str::trim_start).filter(|line| !line.starts_with("#["));
        let above: Vec<_> = lines.take_while(|line| line.starts_with("///") || !line.contains(marker)).collect();
        let start = above.iter().rposition(|line| !line.starts_with("///")).unwrap() + 1;
        above[start..].iter().map(|line| line.get(4..).unwrap_or_default().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(in_edition(1), in_edition(2));
    in_edition(2)
}

#[test]
fn a_continued_comment_stays_with_its_entry() {
    let schema = "seal = [ ; A seal.
  key: bstr, ; The key,
             ; which signs.
  ; The tag.
  tag: bstr,
  last: uint ] ; The end.";
    assert_eq!(docs(schema, "struct Seal")[0], "A seal.");
    assert_eq!(docs(schema, "pub key"), ["The key,\\", "which signs.", "", "`key: bstr`"]);
    assert_eq!(docs(schema, "pub tag"), ["The tag.", "", "`tag: bstr`"]);
    assert_eq!(docs(schema, "pub last")[0], "The end.");
}

#[test]
fn a_comment_after_an_alternative_is_about_it() {
    let schema = r#"mode = "on" / ; Lit.
                           "off" / ; Dark.
                           auto
                    auto = "auto" ; By daylight.
                    step = [up: 1, uint // ; Brighter.
                            down: 2, tstr]"#;
    assert_eq!(
        ["On,", "Off,", "Auto,"].map(|variant| docs(schema, variant).remove(0)),
        ["Lit.", "Dark.", "By daylight."]
    );
    assert_eq!(docs(schema, "(u64),")[0], "Brighter.");
}

#[test]
fn a_named_bit_has_its_comment() {
    let schema = "mode = uint .bits &(
                    read: 0, ; May be read.
                    write: write-bit,
                  )
                  write-bit = 1 ; May be written.";
    assert_eq!(docs(schema, "const READ"), ["May be read.", "", "Bit 0."]);
    assert_eq!(docs(schema, "const WRITE:")[0], "May be written.");
}

#[test]
fn text_shows_as_it_was_typed() {
    let schema = "; ------
; Use \"0...5\" -- not *a* <b>.
; 1. first
;   bit 7: zero
;   bit 6: one
flags = [uint]";
    let expected = [
        r#"Use \"0.\.\.5\" -\- not \*a\* \<b\>.\"#,
        r"1\. first",
        "",
        "```text",
        "  bit 7: zero",
        "  bit 6: one",
        "```",
    ];
    assert_eq!(docs(schema, "struct Flags")[..7], expected);
}

#[test]
fn a_rule_with_no_comment_starts_with_itself() {
    assert_eq!(docs("point = [\n  x: int,\n]", "struct Point")[0], "`point = [ x: int, ]`");
}

#[test]
fn only_edition_2_takes_a_name_from_past_a_bracket() {
    mod first {
        cddl_macro::cddl!("pair = [\n uint ] ; @name count");
    }
    cddl_macro::cddl!("pair = [\n uint ] ; @name count", edition = 2);
    assert_eq!(first::Pair { field_0: 1 }.field_0, Pair::new(1).count);
}
