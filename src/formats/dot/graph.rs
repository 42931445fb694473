//! The DOT language, reduced to nodes and arrows with the few attributes that matter to an automaton.

use std::rc::Rc;
use std::sync::Arc;

use logos::Logos;
use rustc_hash::FxHashMap;

use crate::formats::draft::{bad_format, unsupported};
use crate::source::{Code, DEEPEST_NESTING, Diagnostic, SourceFile, Span, text};

#[derive(Default)]
pub struct Graph {
    pub keyword: Span,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

pub struct Node {
    pub id: String,
    pub span: Span,
    pub attributes: Attributes,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Default)]
pub struct Attributes {
    pub label: Option<Rc<str>>,
    pub shape: Option<Rc<str>>,
    pub peripheries: Option<Rc<str>>,
    style: Option<Rc<str>>,
}

impl Attributes {
    pub fn is_invisible(&self) -> bool {
        self.style.as_deref().is_some_and(|style| style.contains("invis"))
    }
}

/// `{a b} -> {c d}` spells many arrows in few bytes.
const MOST_ARROWS: usize = 5_000_000;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n\x0C\u{A0}]+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
enum Token {
    #[regex(r"-?[A-Za-z0-9_.][A-Za-z0-9_.[^\x00-\xA0“”]]*|[^\x00-\xA0“”][A-Za-z0-9_.[^\x00-\xA0“”]]*")]
    Word,
    #[token("\"", |lexer| rest_of_string(lexer, "\""))]
    #[regex("[“”]", |lexer| rest_of_string(lexer, "\"“”"))]
    Quoted,
    #[token("<", rest_of_html)]
    Html,
    #[regex(r"->|--|[{}\[\];,=:+]")]
    Sign,
}

fn rest_of_string(lexer: &mut logos::Lexer<Token>, closers: &str) -> bool {
    let rest = lexer.remainder();
    text::closing_quote(rest, closers).map(|at| lexer.bump(rest.ceil_char_boundary(at + 1))).is_some()
}

fn rest_of_html(lexer: &mut logos::Lexer<Token>) -> bool {
    let mut depth = 1;
    let closes = |c: char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    };
    lexer.remainder().find(closes).map(|at| lexer.bump(at + 1)).is_some()
}

struct Parser<'a> {
    file: &'a Arc<SourceFile>,
    lexer: logos::Lexer<'a, Token>,
    /// `None` at the end of the file, and for text that is no token.
    token: Option<Token>,
    last_end: u32,
    graph: Graph,
    numbers: FxHashMap<String, usize>,
}

/// The default attributes of nodes and of arrows.
type Defaults = [Attributes; 2];

pub fn parse(file: &Arc<SourceFile>) -> Result<Graph, Diagnostic> {
    let (lexer, numbers) = (Token::lexer(&file.text), FxHashMap::default());
    let mut parser = Parser { file, lexer, token: None, last_end: 0, graph: Graph::default(), numbers };
    parser.advance();
    parser.take("strict");
    parser.graph.keyword = parser.span();
    if parser.is_at("graph") {
        return Err(unsupported(
            file.place(parser.span()),
            "an undirected graph is not an automaton",
            "use `digraph` and `->`",
        ));
    }
    parser.expect("digraph")?;
    if !parser.is_at("{") {
        parser.id()?;
    }
    parser.block(Defaults::default(), 0)?;
    parser.take(";");
    if !parser.span().range().is_empty() {
        return Err(bad_format(file.place(parser.span()), "there is more after the graph", "keep one graph in a file"));
    }
    Ok(parser.graph)
}

impl Parser<'_> {
    fn span(&self) -> Span {
        let (text, span) = (&self.file.text, self.lexer.span());
        Span::new(text.floor_char_boundary(span.start), text.ceil_char_boundary(span.end))
    }

    fn advance(&mut self) {
        self.last_end = self.span().end;
        self.token = self.lexer.next().and_then(Result::ok);
    }

    fn is_at(&self, spelling: &str) -> bool {
        self.token.is_some() && self.lexer.slice().eq_ignore_ascii_case(spelling)
    }

    fn take(&mut self, spelling: &str) -> bool {
        self.is_at(spelling).then(|| self.advance()).is_some()
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.file.slice(self.span()) {
            "" => "the end of the file".into(),
            "\"" | "<" => "a quote that is never closed".into(),
            other => text::code(other),
        };
        bad_format(
            self.file.place(self.span()),
            format!("expected {wanted}, found {found}"),
            "an arrow looks like `p -> q [label=\"a, b\"]`",
        )
    }

    fn expect(&mut self, spelling: &str) -> Result<(), Diagnostic> {
        if self.take(spelling) { Ok(()) } else { Err(self.unexpected(&format!("`{spelling}`"))) }
    }

    fn id(&mut self) -> Result<String, Diagnostic> {
        let mut id = String::new();
        loop {
            let inner = text::inside(self.file.slice(self.span()));
            match self.token {
                Some(Token::Word) => id += self.lexer.slice(),
                Some(Token::Quoted) => {
                    let parts = inner.split("\\\\").map(|part| part.replace("\\\"", "\"").replace("\\\n", ""));
                    id += &parts.collect::<Vec<_>>().join("\\\\");
                }
                Some(Token::Html) => id += &without_tags(inner),
                Some(Token::Sign) | None => return Err(self.unexpected("a name")),
            }
            self.advance();
            if !self.take("+") {
                return Ok(id);
            }
        }
    }

    /// Reads `{ … }`, and returns the nodes in it.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<usize>, Diagnostic> {
        if depth > DEEPEST_NESTING {
            return Err(Diagnostic::too_deep(self.file.place(self.span())));
        }
        self.expect("{")?;
        let mut members = Vec::new();
        while !self.take("}") {
            if let Some(kind) = ["node", "edge", "graph"].iter().position(|keyword| self.is_at(keyword)) {
                self.advance();
                self.attributes(defaults.get_mut(kind).unwrap_or(&mut Attributes::default()))?;
            } else if !self.take(";") {
                self.statement(&defaults, depth, &mut members)?;
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    fn statement(&mut self, defaults: &Defaults, depth: usize, members: &mut Vec<usize>) -> Result<(), Diagnostic> {
        let start = self.span().start;
        let mut groups = vec![self.endpoints(defaults, depth)?];
        while self.take("->") {
            groups.push(self.endpoints(defaults, depth)?);
        }
        let mut given = if groups.len() > 1 { defaults[1].clone() } else { Attributes::default() };
        self.attributes(&mut given)?;
        let span = Span { start, end: self.last_end };
        for pair in groups.windows(2) {
            if self.graph.arrows.len() + pair[0].len() * pair[1].len() > MOST_ARROWS {
                let message = format!("this graph has more than {}", text::counted(MOST_ARROWS, "arrow"));
                return Err(Diagnostic::error(Code::TooLarge, message)
                    .label(self.file.place(span), "here")
                    .help("use the AT&T or Mata format"));
            }
            let ends = pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| (from, to)));
            self.graph.arrows.extend(ends.map(|(from, to)| Arrow { from, to, span, attributes: given.clone() }));
        }
        if let [nodes] = &groups[..] {
            for &node in nodes {
                let Attributes { label, shape, peripheries, style } = &mut self.graph.nodes[node].attributes;
                let pairs = [
                    (label, &given.label),
                    (shape, &given.shape),
                    (peripheries, &given.peripheries),
                    (style, &given.style),
                ];
                pairs.into_iter().filter(|(_, new)| new.is_some()).for_each(|(old, new)| old.clone_from(new));
            }
        }
        members.extend(groups.into_iter().flatten());
        Ok(())
    }

    /// A subgraph, or nodes between commas. `name = value` has none.
    fn endpoints(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>, Diagnostic> {
        let is_subgraph = self.take("subgraph");
        if is_subgraph && !self.is_at("{") {
            self.id()?;
        }
        if is_subgraph || self.is_at("{") {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let (span, id) = (self.span(), self.id()?);
            if self.take("=") {
                return self.id().map(|_| nodes);
            }
            while self.take(":") {
                self.id()?;
            }
            nodes.push(*self.numbers.entry(text::nfc(&id).into_owned()).or_insert_with(|| {
                self.graph.nodes.push(Node { id, span, attributes: defaults[0].clone() });
                self.graph.nodes.len() - 1
            }));
            if !self.take(",") {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self, attributes: &mut Attributes) -> Result<(), Diagnostic> {
        while self.take("[") {
            while !self.take("]") {
                let key = self.id()?;
                self.expect("=")?;
                let value = Some(self.id()?.into());
                match key.as_str() {
                    "label" => attributes.label = value,
                    "shape" => attributes.shape = value,
                    "peripheries" => attributes.peripheries = value,
                    "style" => attributes.style = value,
                    _ => {}
                }
                _ = self.take(",") || self.take(";");
            }
        }
        Ok(())
    }
}

/// The text of an HTML label, as a quoted one would spell it.
fn without_tags(html: &str) -> String {
    let html = html.replace('\\', "\\\\");
    let after_tag = |part: &str| match part.split_once('>') {
        Some((tag, rest)) if tag.to_ascii_lowercase().starts_with("br") => format!("\\n{rest}"),
        Some((_, rest)) => rest.into(),
        None => part.into(),
    };
    html.split('<').map(after_tag).collect()
}
