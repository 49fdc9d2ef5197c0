//! (a) Records with text keys, in CBOR and JSON, and through the validators.

use std::hint::black_box;

use cddl_runtime::{Decode, Encode};
use minicbor::{Decoder, Encoder, decode, encode};
use serde::{Deserialize, Serialize};

use crate::heap::used_by;
use crate::race::{cbor_races, race, schema};

schema!(
    r#"
    users = [* user]
    user = {
      id: uint, name: tstr .size (1..64), email: tstr .size (3..254), age: 0..150, active: bool,
      score: float64, role: "admin" / "member" / "guest", ? note: tstr,
    }
"#
);

#[derive(Serialize, Deserialize)]
struct Plain<Text = String> {
    id: u64,
    name: Text,
    email: Text,
    age: u8,
    active: bool,
    score: f64,
    role: Role,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<Text>,
}

/// zerocbor's derive writes an absent field as `null`, so a user with a note has a type of its own.
#[derive(Deserialize)]
#[serde(untagged)]
enum Zero {
    Noted(ZeroNoted),
    Bare(ZeroBare),
}

macro_rules! zero_user {
    ($name:ident $(, $note:ident)?) => {
        #[derive(Deserialize, zerocbor::ToCbor)]
        #[cbor(map)]
        struct $name {
            id: u64,
            name: String,
            email: String,
            age: u8,
            active: bool,
            score: f64,
            role: ZeroRole,
            $($note: String,)?
        }
    };
}

zero_user!(ZeroNoted, note);
zero_user!(ZeroBare);

#[derive(Deserialize, zerocbor::ToCbor)]
#[serde(rename_all = "lowercase")]
#[cbor(map)]
enum ZeroRole {
    #[cbor(key = "admin")]
    Admin,
    #[cbor(key = "member")]
    Member,
    #[cbor(key = "guest")]
    Guest,
}

impl zerocbor::ToCbor for Zero {
    fn write<W: zerocbor::Write>(&self, writer: &mut W) -> zerocbor::Result<()> {
        match self {
            Self::Noted(user) => user.write(writer),
            Self::Bare(user) => user.write(writer),
        }
    }
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
enum Role {
    Admin,
    Member,
    Guest,
}

/// minicbor's derives have no text keys, so its users write these by hand.
impl<'b, Text: minicbor::Decode<'b, ()>> minicbor::Decode<'b, ()> for Plain<Text> {
    fn decode(d: &mut Decoder<'b>, _: &mut ()) -> Result<Self, decode::Error> {
        let wrong = || decode::Error::message("not a user");
        let (mut id, mut name, mut email, mut age, mut active, mut score, mut role, mut note) = Default::default();
        for _ in 0..d.map()?.ok_or_else(wrong)? {
            match d.str()? {
                "id" => id = Some(d.u64()?),
                "name" => name = Some(d.decode()?),
                "email" => email = Some(d.decode()?),
                "age" => age = Some(d.u8()?),
                "active" => active = Some(d.bool()?),
                "score" => score = Some(d.f64()?),
                "note" => note = Some(d.decode()?),
                "role" => match d.str()? {
                    "admin" => role = Some(Role::Admin),
                    "member" => role = Some(Role::Member),
                    "guest" => role = Some(Role::Guest),
                    _ => return Err(wrong()),
                },
                _ => d.skip()?,
            }
        }
        let whole = || {
            Some(Self {
                id: id?,
                name: name?,
                email: email?,
                age: age?,
                active: active?,
                score: score?,
                role: role?,
                note,
            })
        };
        whole().ok_or_else(wrong)
    }
}

impl minicbor::Encode<()> for Plain {
    fn encode<W: encode::Write>(&self, e: &mut Encoder<W>, _: &mut ()) -> Result<(), encode::Error<W::Error>> {
        e.map(7 + u64::from(self.note.is_some()))?.str("id")?.u64(self.id)?.str("name")?.str(&self.name)?;
        e.str("email")?.str(&self.email)?.str("age")?.u8(self.age)?.str("active")?.bool(self.active)?;
        e.str("score")?.f64(self.score)?.str("role")?.str(["admin", "member", "guest"][self.role as usize])?;
        self.note.iter().try_for_each(|note| e.str("note")?.str(note)?.ok())
    }
}

fn users(count: u64) -> Users {
    let user = |n: u64| User {
        id: n * n * 977,
        name: format!("User Number {n}"),
        email: format!("user.{n}@mail.example.org"),
        age: (n * 7 % 90) as u8,
        active: n % 3 != 0,
        score: (n * 37 % 1000) as f64 / 10.0 + 0.01,
        role: [UserRole::Admin, UserRole::Member, UserRole::Guest][(n * n % 7 % 3) as usize],
        note: (n % 4 == 0).then(|| format!("joined in week {}", n % 52)),
    };
    Users((0..count).map(user).collect())
}

pub fn run() {
    let users = users(1000);
    let (bytes, json) = (users.to_cbor().unwrap(), serde_json::to_string(&users).unwrap());
    cbor_races!("records", &bytes, Users, Vec<Plain>, Vec<Plain>, borrowed: borrowed::Users, Vec<Plain<&str>>, zerocbor: Vec<Zero>);

    let plain: Vec<Plain> = serde_json::from_str(&json).unwrap();
    race("records", "JSON read")
        .add("ours", || serde_json::from_str::<Users>(black_box(&json)).unwrap())
        .add("derive", || serde_json::from_str::<Vec<Plain>>(black_box(&json)).unwrap())
        .run();
    race("records", "JSON write")
        .add("ours", || serde_json::to_vec(black_box(&users)).unwrap())
        .add("derive", || serde_json::to_vec(black_box(&plain)).unwrap())
        .run();
    #[cfg(feature = "slow-to-build")]
    validators(&bytes);
}

#[cfg(feature = "slow-to-build")]
fn validators(bytes: &[u8]) {
    let (schema, cat) =
        (cddl_core::Schema::parse(SCHEMA).unwrap(), cddl_cat::flatten::flatten_from_str(SCHEMA).unwrap());
    let (root, cat) = (schema.root().unwrap(), cddl_cat::context::BasicContext::new(cat));
    race("records", "match")
        .add("ours", || root.check_cbor(black_box(bytes)).unwrap())
        .add("cddl-cat", || {
            let item = ciborium::from_reader(black_box(bytes)).unwrap();
            cddl_cat::validate_cbor(&cat.rules["users"], &item, &cat).unwrap()
        })
        .add("cddl", || cddl::validate_cbor_from_slice(SCHEMA, black_box(bytes), None).unwrap())
        .run();
}

pub fn growth() {
    let (small, large) = (users(1000).to_cbor().unwrap(), users(10_000).to_cbor().unwrap());
    let decode = |bytes: &[u8]| Users::from_cbor(black_box(bytes)).unwrap();
    race("records", "growth").add("1,000", || decode(&small)).add("10,000", || decode(&large)).run();
    for bytes in [small, large] {
        let users = decode(&bytes);
        let (decoding, cloning, encoding) =
            (used_by(|| decode(&bytes)), used_by(|| users.clone()), used_by(|| users.to_cbor()));
        println!(
            "(allocations, bytes) for {}: decode {decoding:?}, clone {cloning:?}, encode {encoding:?}",
            users.len()
        );
    }
}
