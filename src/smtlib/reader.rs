//! Cuts a stream into commands, and hands each over as soon as its closing parenthesis arrives.

use std::io::{self, Read};
use std::ops::Range;

use super::command::Command;
use super::decode;
use super::environment::Environment;
use super::error::{Fault, Location, ScriptError, count_line_ends};
use super::parser::Parser;
use crate::ir::Terms;

const CHUNK: usize = 1 << 16;

/// Reads the commands of one script, and keeps the names that they introduce.
pub(crate) struct Reader<'a> {
    name: String,
    /// `None` once the input has ended or failed.
    input: Option<Box<dyn Read + 'a>>,
    /// Starts at the start of line `first_line`.
    buffer: Vec<u8>,
    first_line: usize,
    /// Where the last command lies in `buffer`.
    command: Range<usize>,
    environment: Environment,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(name: &str, input: impl Read + 'a) -> Result<Self, ScriptError> {
        Ok(Self {
            name: name.into(),
            input: Some(decode::plain_bytes(input).map_err(|error| unreadable(name, &error))?),
            buffer: Vec::new(),
            first_line: 1,
            command: 0..0,
            environment: Environment::default(),
        })
    }

    /// The next command, or `None` at the end. After a faulty one, reading can go on.
    pub(crate) fn next(&mut self, terms: &mut Terms) -> Result<Option<Command>, ScriptError> {
        self.find_command().map_err(|error| unreadable(&self.name, &error))?;
        if self.command.is_empty() {
            return Ok(None);
        }
        let text = decode::text(&self.buffer[self.command.clone()]);
        let parsed = Parser::new(&text, terms, &mut self.environment).command();
        parsed.map(Some).map_err(|fault| self.locate(fault))
    }

    /// An error that points at the last command.
    pub(crate) fn error(&self, cause: impl std::fmt::Display) -> ScriptError {
        self.locate(Fault::at(0, cause))
    }

    fn locate(&self, fault: Fault) -> ScriptError {
        let Range { start, end } = self.command;
        let [before, text, after] =
            [0..start, start..end, end..self.buffer.len()].map(|r| decode::text(&self.buffer[r]));
        let (head, tail) = text.split_at(fault.offset);
        let location =
            Location::between(self.first_line, &(before + head), &(tail.to_owned() + &after));
        ScriptError::new(&self.name, Some(location), fault.cause)
    }

    /// Sets `command` to the next s-expression, or to as much of it as there is.
    fn find_command(&mut self) -> io::Result<()> {
        self.forget_finished_lines();
        let mut scanner = Scanner::default();
        let mut position = self.command.end;
        self.command = position..position;
        let end = loop {
            if let Some(end) = scanner.scan(&self.buffer, position) {
                break end;
            }
            position = self.buffer.len();
            if !self.read_more()? {
                break position;
            }
        };
        self.command = scanner.start.unwrap_or(end)..end;
        Ok(())
    }

    fn read_more(&mut self) -> io::Result<bool> {
        let Some(input) = &mut self.input else { return Ok(false) };
        let length = self.buffer.len();
        self.buffer.resize(length + CHUNK, 0);
        let count = loop {
            match input.read(&mut self.buffer[length..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => break count,
            }
        };
        // A command that a failure cut short must not be parsed.
        self.buffer.truncate(count.as_ref().map_or(self.command.end, |count| length + count));
        if !matches!(count, Ok(1..)) {
            self.input = None;
        }
        Ok(count? > 0)
    }

    fn forget_finished_lines(&mut self) {
        let Range { start, end } = self.command;
        // Looking only just before the command keeps a script on one long line linear.
        let near = start.saturating_sub(16);
        if start > 16 * CHUNK
            && let Some(newline) = self.buffer[near..start].iter().rposition(|&byte| byte == b'\n')
        {
            let finished = near + newline + 1;
            self.first_line += count_line_ends(&self.buffer[..finished]);
            self.buffer.drain(..finished);
            self.command = start - finished..end - finished;
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> ScriptError {
    ScriptError::new(name, None, format!("cannot read the input: {error}"))
}

/// Finds where an s-expression ends, across any number of reads.
#[derive(Default)]
struct Scanner {
    start: Option<usize>,
    depth: usize,
    /// The byte that opened the comment, string or quoted symbol that we are in.
    inside: Option<u8>,
}

impl Scanner {
    fn scan(&mut self, buffer: &[u8], from: usize) -> Option<usize> {
        for (index, &byte) in buffer.iter().enumerate().skip(from) {
            let is_stray_text = self.depth == 0 && self.start.is_some();
            match (self.inside, byte) {
                (Some(b';'), b'\n' | b'\r') | (Some(b'"'), b'"') | (Some(b'|'), b'|') => {
                    self.inside = None;
                }
                (Some(_), _) => {}
                (None, b'(' | b';' | b'\n' | b'\r') if is_stray_text => return Some(index),
                (None, b';') => self.inside = Some(byte),
                (None, b' ' | b'\t' | b'\n' | b'\r') => {}
                (None, _) => {
                    self.start.get_or_insert(index);
                    match byte {
                        b'"' | b'|' => self.inside = Some(byte),
                        b'(' => self.depth += 1,
                        b')' if self.depth <= 1 => return Some(index + 1),
                        b')' => self.depth -= 1,
                        _ => {}
                    }
                }
            }
        }
        None
    }
}
