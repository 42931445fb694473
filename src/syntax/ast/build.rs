//! How the grammar's actions add to the tree, and where its depth is limited.

use super::*;
use crate::source::DEEPEST_NESTING;

impl Ast {
    pub(in crate::syntax) fn add_statement(&mut self, span: Span, kind: StatementKind) {
        self.statements.push(Statement { span, kind });
    }

    /// The automaton that is being read. It is added at its header, so that a syntax error loses only one item.
    pub(in crate::syntax) fn open_automaton(&mut self) -> Option<(&mut Span, &mut Automaton)> {
        match self.statements.last_mut()? {
            Statement { span, kind: StatementKind::Automaton(automaton) } => Some((span, automaton)),
            _ => None,
        }
    }

    #[inline]
    pub(in crate::syntax) fn add_item(&mut self, item: Item) {
        self.items.first(item);
        if let Some((span, automaton)) = self.open_automaton() {
            span.end = item.end;
            automaton.items.end += 1;
        }
    }

    /// Appends to a list of symbols that ends at the end.
    #[inline]
    pub(in crate::syntax) fn add_symbols(&mut self, list: Run, entry: Symbols) -> Run {
        let list = self.symbols.extend(list, entry.first);
        if entry.last == entry.first {
            return list;
        }
        let list = self.symbols.extend(list, DOTS);
        self.symbols.extend(list, entry.last)
    }

    pub(in crate::syntax) fn close_automaton(&mut self, end: u32, is_whole: bool) {
        if let Some((span, automaton)) = self.open_automaton() {
            span.end = end;
            automaton.is_whole = is_whole;
        }
    }

    pub(in crate::syntax) fn add_expr(&mut self, span: Span, kind: Expr) -> Result<ExprId, TooDeep> {
        let depth_of = |id: &ExprId| self.expr(*id).depth;
        let depth = match &kind {
            Expr::Name | Expr::Word | Expr::Regex => 0,
            Expr::Parenthesized(inner)
            | Expr::Complement(inner)
            | Expr::Rule(_, inner)
            | Expr::StartedIn(inner, _)
            | Expr::Repeated { inner, .. } => 1 + depth_of(inner),
            Expr::Chain(first, _) => depth_of(first),
            Expr::Call(_, arguments) => 1 + arguments.iter().map(depth_of).max().unwrap_or(0),
            Expr::Set(set) => {
                let exponents = set.patterns.iter().flatten().filter_map(|piece| piece.exponent);
                let formulas = exponents.chain(set.conditions.iter().copied()).map(|id| self.formula(id).depth);
                1 + formulas.chain(set.domain.iter().map(depth_of)).max().unwrap_or(0)
            }
        };
        push(&mut self.exprs, Node { span, kind, depth }).map(ExprId)
    }

    /// Gives `left operator right`, by lengthening `left` if that is a chain of the same level.
    pub(in crate::syntax) fn chain_exprs(
        &mut self,
        left: ExprId,
        operator: SetOperator,
        right: ExprId,
    ) -> Result<ExprId, TooDeep> {
        let is_tight = |operator| operator == SetOperator::Intersection;
        let continues =
            matches!(&self.expr(left).kind, Expr::Chain(_, rest) if is_tight(rest[0].0) == is_tight(operator));
        let chain = if continues { left } else { self.add_expr(self.expr(left).span, Expr::Chain(left, Vec::new()))? };

        let Node { span: right_span, depth, .. } = *self.expr(right);
        if let Expr::Chain(_, rest) = self.exprs[chain.0 as usize].grow(right_span.end, depth) {
            rest.push((operator, right));
        }
        Ok(chain)
    }

    pub(in crate::syntax) fn add_formula(&mut self, span: Span, kind: Formula) -> Result<FormulaId, TooDeep> {
        let depth_of = |id: &FormulaId| self.formula(*id).depth;
        let depth = match &kind {
            Formula::Atom => 0,
            Formula::Chain(first, _) => depth_of(first),
            Formula::In { word, language, .. } => depth_of(word).max(self.expr(*language).depth),
            // Each variable is a quantifier of its own.
            Formula::Quantified { variables, .. } => {
                variables.len() + kind.parts().iter().map(depth_of).max().unwrap_or(0)
            }
            _ => 1 + kind.parts().iter().map(depth_of).max().unwrap_or(0),
        };
        push(&mut self.formulas, Node { span, kind, depth }).map(FormulaId)
    }

    /// Gives `left op right`, by lengthening `left` if that is a chain of the same level.
    pub(in crate::syntax) fn chain_formulas(
        &mut self,
        left: FormulaId,
        op: Operator,
        right: FormulaId,
    ) -> Result<FormulaId, TooDeep> {
        let continues = matches!(&self.formula(left).kind, Formula::Chain(_, rest) if rest[0].0.level() == op.level());
        let span = self.formula(left).span;
        let chain = if continues { left } else { self.add_formula(span, Formula::Chain(left, Vec::new()))? };

        let Node { span: right_span, depth, .. } = *self.formula(right);
        if let Formula::Chain(_, rest) = self.formulas[chain.0 as usize].grow(right_span.end, depth) {
            rest.push((op, right));
        }
        Ok(chain)
    }
}

impl<T> Node<T> {
    /// Makes the node reach to `end` and be at least `depth` deep, for a part that is about to be added to it.
    fn grow(&mut self, end: u32, depth: usize) -> &mut T {
        self.span.end = end;
        self.depth = self.depth.max(depth);
        &mut self.kind
    }
}

/// Gives the index of the added node.
fn push<T>(nodes: &mut Vec<Node<T>>, node: Node<T>) -> Result<u32, TooDeep> {
    if node.depth > DEEPEST_NESTING {
        return Err(TooDeep(Span { start: node.span.start, end: node.span.start }));
    }
    nodes.push(node);
    Ok(nodes.len() as u32 - 1)
}
