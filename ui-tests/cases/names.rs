cddl_macro::cddl!(
    r#"
    person = { name: string, home: adress, age: min..max, code: tstr .sise 3, rest: tstr .cde 1 }
    address = tstr
    min = 0
    max = 150
    address = bstr
    uint = 5
    mixed = int
    mixed //= (a: int)
    pair<t, t> = [t, t]
    list<t> = [* t]
    uses = [list, list<int, int>, address<int>]
"#
);

// What needs the types adds no errors of its own.
fn age(person: Person) -> u8 {
    person.age
}

fn main() {}
