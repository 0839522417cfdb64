//! XML as a tree of elements that know their lines, for formats that keep all in attributes.

use std::path::Path;
use std::str::FromStr;

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{decode_text, read};
use crate::spelling::unknown;
use crate::{InputError, Place};

const MAX_DEPTH: usize = 16;

pub(crate) struct Element {
    pub name: String,
    pub children: Vec<Element>,
    attributes: IndexMap<String, String>,
    line: usize,
}

impl Element {
    /// The root element of a file, which must be called `root`.
    pub fn load(file: &Path, root: &str) -> Result<Self, InputError> {
        Self::parse(&decode_text(&read(file)?), root).map_err(|error| error.in_file(file))
    }

    pub fn parse(text: &str, root: &str) -> Result<Self, InputError> {
        let element = parse(text)?;
        if element.name != root {
            return Err(element.error(format!("expected <{root}>, but found <{}>", element.name)));
        }
        Ok(element)
    }

    /// The name of a file's outermost element, however broken the rest is.
    pub fn root_name(text: &str) -> Option<String> {
        let mut reader = Reader::from_str(text);
        loop {
            match reader.read_event().ok()? {
                Event::Start(tag) | Event::Empty(tag) => {
                    return Some(String::from_utf8_lossy(tag.name().as_ref()).into_owned());
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(cause).at(Place::Line(self.line))
    }

    /// Refuses any other child. Other attributes are common in real files, and are only noted.
    pub fn allow_only(
        &self,
        attributes: &[&str],
        children: &[&str],
        notes: &mut Vec<InputError>,
    ) -> Result<(), InputError> {
        let within = |what| format!("{what} of <{}> called", self.name);
        for name in self.attributes.keys().filter(|name| !attributes.contains(&name.as_str())) {
            notes.push(
                self.error(
                    format!(
                        "{}. It is ignored",
                        unknown(&within("attribute"), name, attributes.iter().copied())
                    )
                    .replace("?.", "?"),
                ),
            );
        }
        match self.children.iter().find(|child| !children.contains(&child.name.as_str())) {
            Some(child) => {
                Err(child.error(unknown(&within("child"), &child.name, children.iter().copied())))
            }
            None => Ok(()),
        }
    }

    pub fn text(&self, attribute: &str) -> Option<&str> {
        self.attributes.get(attribute).map(|value| value.trim())
    }

    pub fn required(&self, attribute: &str) -> Result<&str, InputError> {
        let text = self.text(attribute).filter(|text| !text.is_empty());
        text.ok_or_else(|| {
            self.error(format!("<{}> needs the attribute \"{attribute}\"", self.name))
        })
    }

    /// `expected` describes what `read` accepts.
    pub fn value<T>(
        &self,
        attribute: &str,
        expected: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, InputError> {
        let read = |text| {
            read(text).ok_or_else(|| {
                self.error(format!("{attribute} is \"{text}\", but must be {expected}"))
            })
        };
        self.text(attribute).map(read).transpose()
    }

    pub fn count<T: FromStr>(&self, attribute: &str) -> Result<Option<T>, InputError> {
        self.value(attribute, "a whole number, neither negative nor huge", |text| text.parse().ok())
    }

    pub fn flag(&self, attribute: &str) -> Result<Option<bool>, InputError> {
        self.value(attribute, "True or False", |text| text.to_lowercase().parse().ok())
    }
}

fn parse(text: &str) -> Result<Element, InputError> {
    let mut reader = Reader::from_str(text);
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_at = |offset: u64| line_ends.partition_point(|&end| (end as u64) < offset) + 1;
    let (mut open, mut root): (Vec<Element>, _) = (Vec::new(), None);
    loop {
        let line = line_at(reader.buffer_position());
        let fault = |cause: String| {
            InputError::new(format!("this is not sound XML: {cause}")).at(Place::Line(line))
        };
        let closed = match reader.read_event().map_err(|error| fault(error.to_string()))? {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(fault(format!("it is nested over {MAX_DEPTH} deep")));
            }
            Event::Start(tag) => {
                open.push(element(&tag, line).map_err(|error| fault(error.to_string()))?);
                None
            }
            Event::Empty(tag) => {
                Some(element(&tag, line).map_err(|error| fault(error.to_string()))?)
            }
            Event::End(_) => open.pop(),
            Event::Text(stray) if !stray.trim_ascii().is_empty() => {
                let blank = stray.iter().take_while(|byte| byte.is_ascii_whitespace());
                let line = line + blank.filter(|&&byte| byte == b'\n').count();
                return Err(InputError::new("expected an XML tag, but found other text")
                    .at(Place::Line(line)));
            }
            Event::Eof => {
                return match open.pop() {
                    Some(unclosed) => {
                        Err(unclosed.error(format!("<{}> is never closed", unclosed.name)))
                    }
                    None => root.ok_or_else(|| InputError::new("the file holds no XML element")),
                };
            }
            _ => None,
        };
        match (closed, open.last_mut()) {
            (Some(child), Some(parent)) => parent.children.push(child),
            (Some(second), None) if root.is_some() => {
                return Err(second.error("a file can have only one outermost element"));
            }
            (closed @ Some(_), None) => root = closed,
            (None, _) => {}
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> Result<Element, quick_xml::Error> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut attributes = IndexMap::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        attributes.insert(text(attribute.key.as_ref()), attribute.unescape_value()?.into_owned());
    }
    Ok(Element { name: text(tag.name().as_ref()), children: Vec::new(), attributes, line })
}
