//! Reads data in any of the formats, item by item.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use cddl_core::generate::decode_text;
use cddl_core::notation;
use cddl_runtime::{ReadError, SequenceReader};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::InputFormat;
use crate::outcome::{Failure, Outcome, for_each, unusable, wrong};

/// A run gets a progress bar once it has taken this long.
const PATIENCE: Duration = Duration::from_millis(500);

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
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
}

impl Item<'_> {
    /// Reports an error in the item, with whatever is to stand under it.
    pub fn refuse(&self, error: &cddl_runtime::Error, more: impl Display) -> Failure {
        let Self { source: Source { name, progress, .. }, number, start, .. } = self;
        let number = number.map(|number| format!(" item {number}:")).unwrap_or_default();
        let message = match (&self.content, error.offset()) {
            (Content::Cbor(_), offset) => {
                format!("{name}:{number} {}", error.clone().at(offset.map(|offset| start + offset)))
            }
            (Content::Json(text), offset) => {
                let before = text.get(..offset.unwrap_or(0)).unwrap_or_default();
                let (line, column) =
                    (start + before.matches('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1);
                format!("{name}:{line}:{column}: {}", error.clone().at(None))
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

    /// Calls `visit` on each item. A sequence goes on after an item that `visit` refuses.
    pub fn each_item(path: &Path, format: Option<InputFormat>, mut visit: impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let mut source = Self::open(path)?;
        let format = format.or_else(|| by_extension(path));
        let format = format.ok_or_else(|| {
            unusable(format_args!("the extension of {} names no format, so give --from", source.name))
        })?;
        let outcome = match format {
            InputFormat::Cborseq => source.each_in_sequence(&mut visit),
            InputFormat::Jsonl => source.each_line(&mut visit),
            InputFormat::Cbor => {
                visit(Item { content: Content::Cbor(&source.bytes()?), source: &source, number: None, start: 0 })
            }
            InputFormat::Json => {
                visit(Item { content: Content::Json(&source.text()?), source: &source, number: None, start: 1 })
            }
            InputFormat::Hex => {
                let bytes = notation::parse_hex(&source.text()?).map_err(|error| source.malformed(error))?;
                visit(Item { content: Content::Cbor(&bytes), source: &source, number: None, start: 0 })
            }
            InputFormat::Edn => source.each_in_notation(&mut visit),
        };
        source.progress.finish_and_clear();
        outcome
    }

    fn each_in_notation(&mut self, visit: &mut impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let (bytes, ends) = notation::sequence_in_one_buffer(&self.text()?).map_err(|error| self.malformed(error))?;
        if ends.is_empty() {
            return Err(self.malformed("there is no item"));
        }
        let starts = std::iter::once(&0).chain(&ends);
        for_each((1..).zip(starts.zip(&ends)), |(number, (&start, &end))| {
            let number = (ends.len() > 1).then_some(number);
            visit(Item { content: Content::Cbor(&bytes[start..end]), source: self, number, start: 0 })
        })
    }

    fn each_in_sequence(&mut self, visit: &mut impl FnMut(Item<'_>) -> Outcome) -> Outcome {
        let mut sequence = SequenceReader::new(std::mem::replace(&mut self.reader, Box::new(io::empty())));
        let mut is_stuck = false;
        let steps = (1..).map_while(|number| {
            let frame = if is_stuck { None } else { sequence.next_frame() }?;
            let item = |start, bytes| Item { content: Content::Cbor(bytes), source: self, number: Some(number), start };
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
        let (mut line, mut is_lost) = (Vec::new(), false);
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
                Ok(text) => visit(Item { content: Content::Json(text), source: self, number: None, start }),
                Err(_) => Err(self.malformed(format_args!("line {start} is not in UTF-8"))),
            })
        });
        for_each(steps, |outcome| outcome)
    }
}

fn by_extension(path: &Path) -> Option<InputFormat> {
    if is_standard_input(path) {
        return Some(InputFormat::Cbor);
    }
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "ndjson" => Some(InputFormat::Jsonl),
        extension => clap::ValueEnum::from_str(extension, false).ok(),
    }
}
