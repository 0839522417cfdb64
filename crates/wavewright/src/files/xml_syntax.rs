//! From XML text to its elements.

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::Element;
use crate::base::{Cause, ErrorKind, InputError, Place};

const MAX_DEPTH: usize = 16;

pub(super) fn parse(text: &str, allows_content: bool) -> Result<Element, InputError> {
    let mut reader = Reader::from_str(text);
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_at = |offset: u64| line_ends.partition_point(|&end| (end as u64) < offset) + 1;
    let (mut open, mut root): (Vec<Element>, _) = (Vec::new(), None);
    loop {
        let line = line_at(reader.buffer_position());
        let fault = |cause: String| {
            InputError::of(ErrorKind::Malformed, format!("this is not sound XML: {cause}"))
                .at(Place::Line(line))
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
                return Err(InputError::of(
                    ErrorKind::Malformed,
                    "expected an XML tag, but found other text",
                )
                .at(Place::Line(line)));
            }
            Event::Eof => {
                return match open.pop() {
                    Some(unclosed) => Err(unclosed.error(Cause::new(
                        ErrorKind::Malformed,
                        format!("<{}> is never closed", unclosed.name),
                    ))),
                    None => root.ok_or_else(|| {
                        InputError::of(ErrorKind::Malformed, "the file holds no XML element")
                    }),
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

pub(super) fn root_name(text: &str) -> Option<String> {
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
