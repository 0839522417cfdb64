//! XML as a tree of elements that know their lines, which can be written again.

use std::path::Path;
use std::str::FromStr;

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};

use super::{decode_text, read};
use crate::spelling::unknown;
use crate::{InputError, Place};

const MAX_DEPTH: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: String,
    pub children: Vec<Element>,
    /// The text between its tags.
    pub content: String,
    pub attributes: IndexMap<String, String>,
    /// `None` if it was not read from XML.
    line: Option<usize>,
}

impl Element {
    /// The root element of a file, which must be called `root`.
    pub fn load(file: &Path, root: &str) -> Result<Self, InputError> {
        Self::parse(&decode_text(&read(file)?), root).map_err(|error| error.in_file(file))
    }

    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn with(mut self, attribute: &str, value: impl ToString) -> Self {
        self.set(attribute, value);
        self
    }

    pub fn with_child(mut self, child: Self) -> Self {
        self.children.push(child);
        self
    }

    pub fn set(&mut self, attribute: &str, value: impl ToString) {
        self.attributes.insert(attribute.to_owned(), value.to_string());
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> + Clone {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Any outermost element, with text allowed between tags.
    pub fn parse_with_content(text: &str) -> Result<Self, InputError> {
        parse(text, true)
    }

    pub fn write(&self, depth: usize, out: &mut String) {
        let indent = " ".repeat(depth);
        *out += &format!("{indent}<{}", self.name);
        for (name, value) in &self.attributes {
            *out += &format!(" {name}=\"{}\"", escape(value).replace('\n', "&#10;"));
        }
        if self.children.is_empty() && self.content.is_empty() {
            *out += "/>\n";
        } else if self.children.is_empty() {
            *out += &format!(">{}</{}>\n", escape(&self.content), self.name);
        } else {
            *out += ">\n";
            self.children.iter().for_each(|child| child.write(depth + 1, out));
            *out += &format!("{indent}</{}>\n", self.name);
        }
    }

    /// For formats that keep all in attributes.
    pub fn parse(text: &str, root: &str) -> Result<Self, InputError> {
        let element = parse(text, false)?;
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
        let error = InputError::new(cause);
        if let Some(line) = self.line { error.at(Place::Line(line)) } else { error }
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

fn parse(text: &str, allows_content: bool) -> Result<Element, InputError> {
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
            Event::Text(text) if allows_content && !open.is_empty() => {
                open.last_mut()
                    .into_iter()
                    .for_each(|own| own.content += &String::from_utf8_lossy(&text));
                None
            }
            Event::GeneralRef(name) if allows_content => {
                let written = format!("&{};", String::from_utf8_lossy(&name));
                open.last_mut()
                    .into_iter()
                    .for_each(|own| own.content += &unescape(&written).unwrap_or_default());
                None
            }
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
    Ok(Element {
        name: text(tag.name().as_ref()),
        attributes,
        line: Some(line),
        ..Element::default()
    })
}
