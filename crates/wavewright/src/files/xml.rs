//! XML as a tree of elements that know their lines, which can be written again.

use std::path::Path;
use std::str::FromStr;

use indexmap::IndexMap;

use super::xml_syntax::parse;
use super::{decode_text, read};
use crate::base::Cause;

use crate::base::{InputError, Place, unknown};

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: String,
    pub children: Vec<Element>,
    /// The text between its tags.
    pub content: String,
    pub attributes: IndexMap<String, String>,
    /// `None` if it was not read from XML.
    pub(super) line: Option<usize>,
    /// What messages call it if it has no line, such as `layer "Ground"`.
    pub label: Option<String>,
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

    /// Calls `visit` for it and for all that is in it.
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        for child in &mut self.children {
            child.visit(visit);
        }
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
        super::xml_syntax::root_name(text)
    }

    pub fn error(&self, cause: impl Into<Cause>) -> InputError {
        match (self.line, &self.label) {
            (Some(line), _) => InputError::from(cause.into()).at(Place::Line(line)),
            (None, Some(label)) => cause.into().after(format_args!("{label}: ")).into(),
            (None, None) => cause.into().into(),
        }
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
            let cause = unknown(&within("attribute"), name, attributes.iter().copied());
            notes.push(self.error(cause.after("this is ignored, because ")));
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
        text.ok_or_else(|| match self.line {
            Some(_) => self.error(format!("<{}> needs the attribute \"{attribute}\"", self.name)),
            None => self.error(format!("\"{attribute}\" is missing")),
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

/// Text as it may stand in an attribute or an element.
pub(crate) fn escape(text: &str) -> String {
    [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&apos;")]
        .into_iter()
        .fold(text.to_owned(), |text, (sign, entity)| text.replace(sign, entity))
}
