//! The grammar of XPath 1.0, numbered as in its specification.

use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::{preceded, terminated};

use super::Options;
use super::expression::{
    Axis, Compiled, Core, Expression, Operator, Predicate, Start, Step, Test, Type,
};
use super::functions::CORE;
use super::number::number;
use crate::Error;
use crate::Expected::{Description, Symbol};
use crate::combinators::{
    Cause, Controls, Fault, Parsed, StringSyntax, expect, expect_any, is_space, ncname, no_escape,
    quoted, refuse, symbol,
};
use crate::error::expected::A_VALUE;
use crate::model::outline::Class;
use crate::query::limits::{self, deeper, invalid};

/// From the loosest to the tightest.
const OPERATORS: [&[(&str, Operator)]; 6] = [
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[("=", Operator::Equal), ("!=", Operator::NotEqual)],
    &[
        ("<=", Operator::LessOrEqual),
        ("<", Operator::Less),
        (">=", Operator::GreaterOrEqual),
        (">", Operator::Greater),
    ],
    &[("+", Operator::Plus), ("-", Operator::Minus)],
    &[("*", Operator::Times), ("div", Operator::Divide), ("mod", Operator::Modulo)],
];

const AXES: [(&str, Axis); 13] = [
    ("ancestor", Axis::Ancestor),
    ("ancestor-or-self", Axis::AncestorOrSelf),
    ("attribute", Axis::Attribute),
    ("child", Axis::Child),
    ("descendant", Axis::Descendant),
    ("descendant-or-self", Axis::DescendantOrSelf),
    ("following", Axis::Following),
    ("following-sibling", Axis::FollowingSibling),
    ("namespace", Axis::Namespace),
    ("parent", Axis::Parent),
    ("preceding", Axis::Preceding),
    ("preceding-sibling", Axis::PrecedingSibling),
    ("self", Axis::Itself),
];

pub(super) fn compile(text: &str, options: &Options) -> Result<Compiled, Error> {
    let mut compiler = Compiler { options, names: Vec::new(), slots: 0, depth: 0, predicates: 0 };
    let expression = limits::parse(text, |input| compiler.expression(input), hint)?;
    Ok(Compiled { expression, names: compiler.names, slots: compiler.slots })
}

fn hint(found: &str) -> Option<&'static str> {
    Some(match found.as_bytes() {
        [b'=', ..] => "equality is written with one `=`",
        [b'&' | b'|', ..] | [b'!', ..] => "the logical operators are `and`, `or` and `not(…)`",
        [b'$' | b'.', ..] => "an expression that starts with `$.` is JSONPath",
        [b'(', ..] => "in XPath 1.0 a step is no function call; write `name(a)` for `a/name()`",
        [] => "the expression ends too soon",
        _ => "a path is names between `/`, such as `//book[@year > 2000]/title`",
    })
}

/// `[39] ExprWhitespace` may stand between any two tokens.
fn skip(input: &str) -> &str {
    input.trim_start_matches(is_space)
}

fn after<'a>(input: &'a str, token: &str) -> Option<&'a str> {
    input.strip_prefix(token).map(skip)
}

fn close<'a>(input: &'a str, closer: &'static str) -> Result<&'a str, nom::Err<Fault<&'a str>>> {
    Ok(skip(cut(symbol(closer)).parse_complete(input)?.0))
}

/// The text after the operator that comes next, and that operator with its level in `OPERATORS`.
fn operator_at(input: &str) -> Option<(&str, (usize, Operator))> {
    // `order` does not start with the operator `or`.
    let word = ncname::<_, Fault<_>>(input).ok().map(|(_, word)| word);
    for (level, operators) in OPERATORS.iter().enumerate() {
        for &(token, operator) in *operators {
            if let Some(rest) = after(input, token)
                && word.is_none_or(|word| word == token)
            {
                return Some((rest, (level, operator)));
            }
        }
    }
    None
}

/// Whether it starts with a `/` that is a whole path, as in `/ | a`.
fn is_root_alone(input: &str) -> bool {
    let starts_step =
        |text: &str| text.starts_with(['.', '@', '*']) || ncname::<_, Fault<_>>(text).is_ok();
    !input.starts_with("//") && after(input, "/").is_some_and(|next| !starts_step(next))
}

fn qualified_name(input: &str) -> Parsed<'_, &str> {
    let (rest, _) = (ncname, opt((symbol(":"), ncname))).parse_complete(input)?;
    Ok((skip(rest), &input[..input.len() - rest.len()]))
}

/// `[29] Literal`
fn literal(input: &str) -> Parsed<'_, String> {
    let within = |quote: &'static str| {
        quoted(StringSyntax::new(quote).no_escapes().controls(Controls::All), no_escape)
    };
    alt((within("\""), within("'")))
        .parse_complete(input)
        .map(|(rest, text)| (skip(rest), text.into_owned()))
}

struct Compiler<'o> {
    options: &'o Options,
    names: Vec<(Option<String>, String)>,
    slots: usize,
    depth: usize,
    /// How many predicates are open.
    predicates: usize,
}

impl Compiler<'_> {
    fn slot(&mut self) -> usize {
        self.slots += 1;
        self.slots - 1
    }

    /// `[14] Expr`
    fn expression<'a>(&mut self, input: &'a str) -> Parsed<'a, Expression> {
        let (mut input, first) = self.unary(skip(input))?;
        let mut operands = Vec::from([first]);
        let mut operators = Vec::new();
        while let Some((rest, operator)) = operator_at(input) {
            let (rest, operand) = self.unary(rest)?;
            operators.push(operator);
            operands.push(operand);
            input = rest;
        }
        Ok((input, by_precedence(operands, operators)))
    }

    /// An expression `inside` the brackets that the text `at` opens.
    fn nested<'a>(&mut self, at: &'a str, inside: &'a str) -> Parsed<'a, Expression> {
        self.depth = deeper(at, self.depth)?;
        let expression = self.expression(inside)?;
        self.depth -= 1;
        Ok(expression)
    }

    /// `[27] UnaryExpr` and `[18] UnionExpr`
    fn unary<'a>(&mut self, mut input: &'a str) -> Parsed<'a, Expression> {
        let mut signs = 0_usize;
        while let Some(rest) = after(input, "-") {
            input = rest;
            signs += 1;
        }
        let mut parts = Vec::new();
        let (rest, mut value) = loop {
            let (rest, part) = self.path(input)?;
            match after(rest, "|") {
                None if parts.is_empty() => break (rest, part),
                next => {
                    parts.push(of_nodes(part, input)?);
                    let Some(next) = next else { break (rest, Expression::Union(parts)) };
                    input = next;
                }
            }
        };
        // Two signs still make a number of what they stand before.
        for _ in 0..signs.min(2 - signs % 2) {
            value = Expression::Negative(Box::new(value));
        }
        Ok((rest, value))
    }

    /// `[19] PathExpr`. Inside a predicate, one that ignores the context is evaluated once.
    fn path<'a>(&mut self, input: &'a str) -> Parsed<'a, Expression> {
        let (rest, path) = match self.primary(input)? {
            (rest, Some(primary)) if !rest.starts_with(['[', '/']) => (rest, primary),
            (rest, Some(primary)) => {
                let primary = of_nodes(primary, input)?;
                let (rest, predicates) = self.predicates(rest)?;
                self.steps(rest, Start::Filter(Box::new(primary), predicates))?
            }
            _ if is_root_alone(input) => {
                (skip(&input[1..]), Expression::Path(Start::Root, Vec::new()))
            }
            _ if input.starts_with('/') => self.steps(input, Start::Root)?,
            _ => self.steps(input, Start::Context)?,
        };
        let is_constant = self.predicates > 0
            && !matches!(
                path,
                Expression::Number(_) | Expression::Literal(_) | Expression::Constant(..)
            )
            && !path.any(&|part| {
                part.reads_context() || matches!(part, Expression::Path(Start::Context, _))
            });
        Ok((
            rest,
            if is_constant { Expression::Constant(self.slot(), Box::new(path)) } else { path },
        ))
    }

    /// `[3] RelativeLocationPath`, with a `/` or `//` before it unless it starts at the context.
    fn steps<'a>(&mut self, mut input: &'a str, start: Start) -> Parsed<'a, Expression> {
        let mut steps = Vec::new();
        loop {
            let (rest, is_deep) = match (after(input, "//"), after(input, "/")) {
                _ if steps.is_empty() && matches!(start, Start::Context) => (input, false),
                (Some(rest), _) => (rest, true),
                (_, Some(rest)) => (rest, false),
                _ => return Ok((input, Expression::Path(start, steps))),
            };
            let mut step;
            (input, step) = self.step(rest)?;
            if is_deep
                && step.axis == Axis::Child
                && !step.predicates.iter().any(|predicate| predicate.is_positional)
            {
                // `//a` is `descendant::a`, which is one walk. But `//a[1]` counts among siblings.
                step.axis = Axis::Descendant;
            } else if is_deep {
                // Only an element or the root has children or attributes.
                let test = if step.axis == Axis::Attribute {
                    Test::Class(Class::Element)
                } else {
                    Test::Any
                };
                steps.push(Step { axis: Axis::DescendantOrSelf, test, predicates: Vec::new() });
            }
            steps.push(step);
        }
    }

    /// `[4] Step`
    fn step<'a>(&mut self, input: &'a str) -> Parsed<'a, Step> {
        for (token, axis) in [("..", Axis::Parent), (".", Axis::Itself)] {
            if let Some(rest) = after(input, token) {
                return Ok((rest, Step { axis, test: Test::Any, predicates: Vec::new() }));
            }
        }
        let named = ncname::<_, Fault<_>>(input)
            .ok()
            .and_then(|(rest, name)| Some((after(skip(rest), "::")?, name)));
        let (rest, axis) = match (after(input, "@"), named) {
            (Some(rest), _) => (rest, Axis::Attribute),
            (_, Some((rest, name))) => {
                let unknown = || {
                    invalid(
                        input,
                        "unknown axis",
                        "the axes have names such as `parent`, `ancestor` and `following-sibling`",
                    )
                };
                (rest, AXES.iter().find(|(known, _)| *known == name).ok_or_else(unknown)?.1)
            }
            _ => (input, Axis::Child),
        };
        let (rest, test) = self.node_test(rest, axis)?;
        let (rest, predicates) = self.predicates(rest)?;
        Ok((rest, Step { axis, test, predicates }))
    }

    /// `[7] NodeTest`
    fn node_test<'a>(&mut self, input: &'a str, axis: Axis) -> Parsed<'a, Test> {
        let class = if axis == Axis::Attribute { Class::Attribute } else { Class::Element };
        if let Some(rest) = after(input, "*") {
            return Ok((
                rest,
                if axis == Axis::Namespace { Test::Any } else { Test::Class(class) },
            ));
        }
        if let Ok((rest, prefix)) =
            terminated(ncname::<_, Fault<_>>, symbol(":*")).parse_complete(input)
        {
            if self.options.takes_names_as_written {
                return Err(invalid(
                    input,
                    "without namespaces there are no prefixes",
                    "use `*[starts-with(name(), 'x:')]`",
                ));
            }
            return Ok((skip(rest), Test::Uri(class, self.uri(prefix, input)?)));
        }
        let (rest, name) = cut(expect_any(
            &[Description("a name"), Symbol("*"), Description(A_VALUE)],
            qualified_name,
        ))
        .parse_complete(input)?;
        if rest.starts_with('(') {
            return self.node_type(name, rest);
        }
        let (uri, local) = match name.split_once(':') {
            _ if self.options.takes_names_as_written => (None, name),
            Some((prefix, local)) => {
                (Some(self.uri(prefix, input)?).filter(|uri| !uri.is_empty()), local)
            }
            // The default namespace is for elements alone.
            None if matches!(axis, Axis::Attribute | Axis::Namespace) => (None, name),
            None => (self.uri("", input).ok().filter(|uri| !uri.is_empty()), name),
        };
        Ok((rest, self.name(class, uri, local.into())))
    }

    /// `[38] NodeType`, whose `(` is at the start of `input`.
    fn node_type<'a>(&mut self, name: &str, input: &'a str) -> Parsed<'a, Test> {
        let inside = skip(&input[1..]);
        let (rest, test) = match name {
            "processing-instruction" => match opt(literal).parse_complete(inside)? {
                (rest, Some(target)) => (rest, self.name(Class::Instruction, None, target)),
                (rest, None) => (rest, Test::Class(Class::Instruction)),
            },
            "comment" => (inside, Test::Class(Class::Comment)),
            "text" => (inside, Test::Class(Class::Text)),
            "node" => (inside, Test::Any),
            _ => return refuse(input, Cause::Expected("the end of the step")),
        };
        Ok((close(rest, ")")?, test))
    }

    fn name(&mut self, class: Class, uri: Option<String>, local: String) -> Test {
        self.names.push((uri, local));
        Test::Name(class, self.names.len() - 1)
    }

    fn uri<'a>(&self, prefix: &str, input: &'a str) -> Result<String, nom::Err<Fault<&'a str>>> {
        let bound = self
            .options
            .namespaces
            .iter()
            .rfind(|(known, _)| known == prefix)
            .map(|(_, uri)| &**uri);
        let uri = bound.or((prefix == "xml").then_some(crate::model::scopes::XML));
        uri.map(String::from)
            .ok_or_else(|| invalid(input, "this prefix is not bound", "bind it with `namespace`"))
    }

    /// `[8] Predicate*`
    fn predicates<'a>(&mut self, mut input: &'a str) -> Parsed<'a, Vec<Predicate>> {
        let mut predicates = Vec::new();
        while let Some(inside) = after(input, "[") {
            self.predicates += 1;
            let (rest, expression) = self.nested(input, inside)?;
            self.predicates -= 1;
            let is_positional = matches!(expression.kind(), Type::Number | Type::Unknown)
                || expression
                    .any(&|part| matches!(part, Expression::Call(Core::Position | Core::Last, _)));
            // Without this, predicates inside predicates would take exponential time.
            let slot = (self.predicates > 0 && expression.any(&Expression::has_predicates))
                .then(|| self.slot());
            predicates.push(Predicate { expression, is_positional, slot });
            input = close(rest, "]")?;
        }
        Ok((input, predicates))
    }

    /// `[15] PrimaryExpr`, if one starts here.
    fn primary<'a>(&mut self, input: &'a str) -> Parsed<'a, Option<Expression>> {
        if let Some(inside) = after(input, "(") {
            let (rest, inner) = self.nested(input, inside)?;
            return Ok((close(rest, ")")?, Some(inner)));
        }
        let variable = preceded(symbol("$"), cut(expect("the name of a variable", qualified_name)))
            .map(|name| Expression::Variable(name.into()));
        let value =
            alt((variable, literal.map(Expression::Literal), number.map(Expression::Number)));
        if let (rest, Some(value)) = opt(value).parse_complete(input)? {
            return Ok((skip(rest), Some(value)));
        }
        match qualified_name(input) {
            Ok((rest, name))
                if rest.starts_with('(')
                    && !matches!(name, "node" | "text" | "comment" | "processing-instruction") =>
            {
                self.call(input, name, skip(&rest[1..]))
            }
            _ => Ok((input, None)),
        }
    }

    /// `[16] FunctionCall`, whose arguments start at `rest`.
    fn call<'a>(
        &mut self,
        input: &'a str,
        name: &str,
        mut rest: &'a str,
    ) -> Parsed<'a, Option<Expression>> {
        let mut arguments = Vec::new();
        let mut next = (!rest.starts_with(')')).then_some(rest);
        while let Some(at) = next {
            let argument;
            (rest, argument) = self.nested(at, at)?;
            arguments.push(argument);
            next = after(rest, ",");
        }
        let rest = close(rest, ")")?;
        if let Some(index) = self.options.functions.iter().rposition(|(known, _)| known == name) {
            return Ok((rest, Some(Expression::Own(index, arguments))));
        }
        let unknown = || {
            invalid(
                input,
                "unknown function",
                "XPath 1.0 has only its 27 core functions, such as `contains`, `starts-with` and `translate`",
            )
        };
        let &(_, function, least, most) =
            CORE.iter().find(|(known, ..)| *known == name).ok_or_else(unknown)?;
        if !(least..=most).contains(&arguments.len()) {
            return Err(invalid(input, "this function takes another number of arguments", ""));
        }
        if matches!(
            function,
            Core::Count | Core::Sum | Core::Name | Core::LocalName | Core::NamespaceUri
        ) {
            arguments = arguments
                .into_iter()
                .map(|argument| of_nodes(argument, input))
                .collect::<Result<_, _>>()?;
        }
        Ok((rest, Some(Expression::Call(function, arguments))))
    }
}

fn of_nodes(expression: Expression, input: &str) -> Result<Expression, nom::Err<Fault<&str>>> {
    let is_nodes = matches!(expression.kind(), Type::Nodes | Type::Unknown);
    if is_nodes {
        Ok(expression)
    } else {
        Err(invalid(
            input,
            "this needs nodes, not a string, a number or a boolean",
            "write a path without quotes; `|` joins paths, and `or` conditions",
        ))
    }
}

/// Joins the operands of the tightest operators first. Each operator has its level.
fn by_precedence(
    mut operands: Vec<Expression>,
    mut operators: Vec<(usize, Operator)>,
) -> Expression {
    for level in (0..OPERATORS.len()).rev() {
        let later = operands.split_off(1);
        let mut chain = Vec::new();
        let join = |operands: &mut Vec<Expression>, chain: Vec<(Operator, Expression)>| {
            if let Some(first) = operands.pop_if(|_| !chain.is_empty()) {
                operands.push(Expression::Chain(Box::new(first), chain));
            }
        };
        for (&(own, operator), operand) in operators.iter().zip(later) {
            if own == level {
                chain.push((operator, operand));
            } else {
                join(&mut operands, core::mem::take(&mut chain));
                operands.push(operand);
            }
        }
        join(&mut operands, chain);
        operators.retain(|&(own, _)| own != level);
    }
    operands.swap_remove(0)
}
