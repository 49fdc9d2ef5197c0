//! Reads data in any of the formats, item by item.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use cddl_core::generate::decode_text;
use cddl_core::notation::{self, Dialect};
use cddl_runtime::{ReadError, SequenceReader, Value};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::{InputFormat, Notation};
use crate::detect;
use crate::outcome::{Failure, Outcome, for_each, say, unusable, wrong};
use crate::sequence::{Array, Gathered};

/// A run gets a progress bar once it has taken this long.
const PATIENCE: Duration = Duration::from_millis(500);

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How data is to be read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub format: Option<InputFormat>,
    pub notation: Option<Notation>,
    /// Gives the value of `e'name'`, or says why there is none.
    pub constants: &'a dyn Fn(&str) -> Result<Value, String>,
}

impl Reader<'_> {
    /// Calls `visit` on each item of a file, or `as_array` once on an array of them all. A sequence goes on after an
    /// item that `visit` refuses.
    pub fn each_item(self, path: &Path, as_array: bool, mut visit: impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let mut source = Source::open(path)?;
        let named = if is_standard_input(path) { Some(InputFormat::Cbor) } else { detect::by_extension(path) };
        let (format, start) = match (self.format, named) {
            (Some(format), _) => (format, Vec::new()),
            (None, Some(format)) => (format, source.start()?),
            (None, None) => (source.format_by_content()?, Vec::new()),
        };
        let outcome = if as_array {
            source.all_as_array(format, self, &mut visit)
        } else {
            source.each(format, self, &mut visit)
        };
        source.progress.finish_and_clear();
        let is_whole = source.progress.length() == Some(start.len() as u64);
        // Most text is a well-formed sequence of items, so there it may go unnoticed.
        let may_be_misread =
            outcome.is_ok() && (format == InputFormat::Cborseq || (as_array && format == InputFormat::Cbor));
        if (may_be_misread || matches!(outcome, Err(Failure::Wrong)))
            && let Some(other) = detect::other_format(format, &start, is_whole)
        {
            let level = if may_be_misread { "warning" } else { "help" };
            let (read_as, _) = format.names();
            let (seems, flag) = other.names();
            say(format_args!(
                "{level}: {} is read as {read_as}, but looks like {seems}; if it is, give `--from {flag}`",
                source.name
            ));
        }
        outcome
    }
}

pub struct Source {
    pub name: String,
    reader: Box<dyn BufRead>,
    progress: ProgressBar,
    started: Instant,
}

pub enum Content<'a> {
    Cbor(&'a [u8]),
    Json(&'a str),
}

pub struct Item<'a> {
    pub content: Content<'a>,
    source: &'a Source,
    /// Its number in a sequence, from 1.
    number: Option<usize>,
    /// Where it starts in the file: the byte for CBOR, and the line for JSON.
    start: usize,
    /// It is an array that was put around all the items, so its first byte is not in the file.
    is_gathered: bool,
}

impl Item<'_> {
    /// Reports an error in the item, with whatever is to stand under it.
    pub fn refuse(&self, error: &cddl_runtime::Error, more: impl Display) -> Failure {
        let Self { source: Source { name, progress, .. }, number, start, .. } = self;
        let added = usize::from(self.is_gathered);
        let which = match number {
            Some(number) => format!(" item {number}:"),
            None if self.is_gathered => " as an array of its items:".into(),
            None => String::new(),
        };
        let message = match (&self.content, error.offset()) {
            (Content::Cbor(_), offset) => {
                format!(
                    "{name}:{which} {}",
                    error.clone().at(offset.and_then(|offset| (start + offset).checked_sub(added)))
                )
            }
            (Content::Json(text), offset) => {
                let before = text.get(added..offset.unwrap_or(0)).unwrap_or_default();
                let line = start + before.matches('\n').count();
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                format!("{name}:{line}:{column}:{which} {}", error.clone().at(None))
            }
        };
        progress.suspend(|| wrong(format_args!("{message}{more}")))
    }
}

impl Source {
    pub fn open(path: &Path) -> Outcome<Self> {
        let (name, reader, length): (_, Box<dyn BufRead>, _) = if is_standard_input(path) {
            ("standard input".into(), Box::new(io::stdin().lock()), None)
        } else {
            let file =
                File::open(path).map_err(|error| unusable(format_args!("cannot read {}: {error}", path.display())))?;
            let length = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
            (path.display().to_string(), Box::new(BufReader::with_capacity(1 << 16, file)), length)
        };
        let template = if length.is_some() { "{wide_bar} {bytes}/{total_bytes} {eta}" } else { "{spinner} {bytes}" };
        let progress = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        progress.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        Ok(Self { name, reader, progress, started: Instant::now() })
    }

    fn unreadable(&self, error: io::Error) -> Failure {
        unusable(format_args!("cannot read {}: {error}", self.name))
    }

    fn malformed(&self, problem: impl Display) -> Failure {
        self.progress.suspend(|| wrong(format_args!("{}: {problem}", self.name)))
    }

    pub fn bytes(&mut self) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        self.reader.read_to_end(&mut bytes).map_err(|error| self.unreadable(error)).map(|_| bytes)
    }

    pub fn text(&mut self) -> Outcome<String> {
        let bytes = match String::from_utf8(self.bytes()?) {
            // A file may be large, so UTF-8 is taken as it is. A zero among the first bytes is a sign of UTF-16.
            Ok(mut text) if !text.bytes().take(2).any(|byte| byte == 0) => {
                text.drain(..text.len() - text.strip_prefix('\u{feff}').unwrap_or(&text).len());
                return Ok(text);
            }
            Ok(text) => text.into_bytes(),
            Err(error) => error.into_bytes(),
        };
        Ok(decode_text(&self.name, &bytes)?)
    }

    fn advance(&self, bytes: usize) {
        self.progress.inc(bytes as u64);
        if self.progress.is_hidden() && self.started.elapsed() > PATIENCE && io::IsTerminal::is_terminal(&io::stderr())
        {
            self.progress.set_draw_target(ProgressDrawTarget::stderr());
        }
    }

    fn item<'a>(&'a self, content: Content<'a>, number: Option<usize>, start: usize) -> Item<'a> {
        Item { content, source: self, number, start, is_gathered: false }
    }

    /// The first bytes, which are still there to be read.
    fn start(&mut self) -> Outcome<Vec<u8>> {
        let start = self.reader.fill_buf().map(<[u8]>::to_vec);
        start.map_err(|error| self.unreadable(error))
    }

    fn format_by_content(&mut self) -> Outcome<InputFormat> {
        let bytes = self.bytes()?;
        let (format, rival) = detect::by_content(&bytes).ok_or_else(|| {
            let advice = "so give --from, or --schema if it is part of the schema";
            unusable(format_args!("neither the extension nor the content of {} tells its format, {advice}", self.name))
        })?;
        if let Some((rival, _)) = rival.map(InputFormat::names) {
            let name = &self.name;
            let (read_as, _) = format.names();
            say(format_args!("warning: {name} is read as {read_as}, but could be {rival}; give --from to say which"));
        }
        self.reader = Box::new(io::Cursor::new(bytes));
        Ok(format)
    }

    fn each(
        &mut self,
        format: InputFormat,
        reader: Reader<'_>,
        visit: &mut impl FnMut(Item<'_>) -> Outcome,
    ) -> Outcome {
        match format {
            InputFormat::Cborseq => self.each_in_sequence(visit),
            InputFormat::Jsonl => self.each_line(visit),
            InputFormat::Cbor | InputFormat::Hex => {
                let bytes = if format == InputFormat::Hex { self.hex()? } else { self.bytes()? };
                visit(self.item(Content::Cbor(&bytes), None, 0))
            }
            InputFormat::Json => {
                let text = self.text()?;
                visit(self.item(Content::Json(&text), None, 1))
            }
            InputFormat::Edn => match self.notation(reader)? {
                items if items.ends.is_empty() => Err(self.malformed("there is no item")),
                items => self.each_in_notation(&items, visit),
            },
        }
    }

    /// Here every format of CBOR may hold any number of items.
    fn all_as_array(
        &mut self,
        format: InputFormat,
        reader: Reader<'_>,
        visit: &mut impl FnMut(Item<'_>) -> Outcome,
    ) -> Outcome {
        let mut gathered = Gathered::new();
        let gather = &mut |item: Item<'_>| {
            let pushed = match item.content {
                Content::Cbor(bytes) => gathered.push_cbor(bytes),
                Content::Json(text) => gathered.push_json(text, item.start),
            };
            pushed.map_err(|error| item.refuse(&error, ""))
        };
        match format {
            InputFormat::Json | InputFormat::Jsonl => self.each(format, reader, gather),
            InputFormat::Cbor | InputFormat::Cborseq => self.each_in_sequence(gather),
            InputFormat::Hex => {
                self.reader = Box::new(io::Cursor::new(self.hex()?));
                self.each_in_sequence(gather)
            }
            InputFormat::Edn => {
                let items = self.notation(reader)?;
                self.each_in_notation(&items, gather)
            }
        }?;
        let array = gathered.finish();
        let item = match &array {
            Array::Cbor(bytes) => self.item(Content::Cbor(bytes), None, 0),
            Array::Json(text) => self.item(Content::Json(text), None, 1),
        };
        visit(Item { is_gathered: true, ..item })
    }

    fn text_with_comments(&mut self) -> Outcome<String> {
        let text = self.text()?;
        if !text.contains('\n') && text.contains('\r') && (text.contains('#') || text.contains("//")) {
            let problem = "its lines end in CR alone, which ends no comment; save it with LF or CRLF line ends";
            say(format_args!("warning: {}: {problem}", self.name));
        }
        Ok(text)
    }

    fn hex(&mut self) -> Outcome<Vec<u8>> {
        notation::parse_hex(&self.text_with_comments()?).map_err(|error| self.malformed(error))
    }

    fn notation(&mut self, reader: Reader<'_>) -> Outcome<notation::Items> {
        let dialect = reader.notation.map(|notation| match notation {
            Notation::Rfc8610 => Dialect::Rfc8610,
            Notation::Draft => Dialect::Draft,
        });
        let items = notation::items(&self.text_with_comments()?, dialect, reader.constants)
            .map_err(|error| self.malformed(error))?;
        if let Some(warning) = &items.warning {
            say(format_args!("warning: {}: {warning}", self.name));
            say("help: `--notation draft` or `--notation rfc8610` says which is meant");
        }
        Ok(items)
    }

    fn each_in_notation(&self, items: &notation::Items, visit: &mut impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let starts = std::iter::once(&0).chain(&items.ends);
        for_each((1..).zip(starts.zip(&items.ends)), |(number, (&start, &end))| {
            visit(self.item(Content::Cbor(&items.bytes[start..end]), (items.ends.len() > 1).then_some(number), 0))
        })
    }

    fn each_in_sequence(&mut self, visit: &mut impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let mut sequence = SequenceReader::new(std::mem::replace(&mut self.reader, Box::new(io::empty())));
        let mut is_stuck = false;
        let steps = (1..).map_while(|number| {
            let frame = if is_stuck { None } else { sequence.next_frame() }?;
            let item = |start, bytes| self.item(Content::Cbor(bytes), Some(number), start);
            is_stuck = frame.is_err();
            Some(match frame {
                Ok((start, bytes)) => {
                    self.advance(bytes.len());
                    visit(item(start, bytes))
                }
                Err(ReadError::Data(error)) => Err(item(0, &[]).refuse(&error, "")),
                Err(ReadError::Io(error)) => Err(self.unreadable(error)),
            })
        });
        for_each(steps, |outcome| outcome)
    }

    fn each_line(&mut self, visit: &mut impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let is_wide =
            self.reader.fill_buf().map(|start| start.iter().take(2).any(|byte| matches!(byte, 0 | 0xfe | 0xff)));
        if is_wide.map_err(|error| self.unreadable(error))? {
            self.reader = Box::new(io::Cursor::new(self.text()?));
        }
        let mut line = Vec::new();
        let mut is_lost = false;
        let steps = (1..).map_while(|start| {
            line.clear();
            match (!is_lost).then(|| self.reader.read_until(b'\n', &mut line))? {
                Ok(0) => return None,
                Ok(count) => self.advance(count),
                Err(error) => {
                    is_lost = true;
                    return Some(Err(self.unreadable(error)));
                }
            }
            Some(match std::str::from_utf8(&line).map(|text| text.trim_start_matches('\u{feff}').trim_end()) {
                Ok("") => Ok(()),
                Ok(text) => visit(self.item(Content::Json(text), None, start)),
                Err(_) => Err(self.malformed(format_args!("line {start} is not in UTF-8"))),
            })
        });
        for_each(steps, |outcome| outcome)
    }
}
