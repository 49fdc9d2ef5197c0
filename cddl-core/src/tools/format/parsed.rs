//! A file with valid syntax, as tokens and as a tree.

use crate::diagnostic::SchemaError;
use crate::files;
use crate::source::{SourceFile, Sources};
use crate::syntax::ast::Rule;
use crate::syntax::lexer;
use crate::syntax::token::Lexeme;

pub(super) struct Parsed {
    pub sources: Sources,
    pub lexemes: Vec<Lexeme>,
    pub rules: Vec<Rule>,
    file: usize,
}

impl Parsed {
    pub fn new(name: &str, bytes: &[u8]) -> Result<Self, SchemaError> {
        let mut sources = Sources::default();
        let file =
            files::add_bytes(&mut sources, name, bytes).map_err(|error| SchemaError::new(vec![error], &sources))?;
        let mut errors = Vec::new();
        let rules = crate::syntax::parse(&mut sources, file, &mut errors);
        if !errors.is_empty() {
            let errors = crate::syntax::sole_cause(&sources, file, &errors).map_or(errors, |cause| vec![cause]);
            return Err(SchemaError::new(errors, &sources));
        }
        let lexemes = lexer::lex(&sources.files[file].text, file).lexemes;
        Ok(Self { sources, lexemes, rules, file })
    }

    pub fn file(&self) -> &SourceFile {
        &self.sources.files[self.file]
    }
}
