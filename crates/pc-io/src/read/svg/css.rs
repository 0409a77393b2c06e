//! The style sheets of an SVG file, and the rules in them that match an element.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, PseudoClass, Rule, StyleSheet};

use crate::RecordError;

/// The most steps from one element to another that one selector may take. The library recurses at each.
const MOST_STEPS: usize = 2_000;

/// The rules that can change what is read, the most specific last.
pub(super) struct Styles<'a> {
    rules: Vec<Rule<'a>>,
}

impl<'a> Styles<'a> {
    /// Keeps the rules that set a property which `matters`.
    pub(super) fn of(document: &'a Document, matters: impl Fn(&str) -> bool) -> Self {
        let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
        let texts = styles.flat_map(|style| style.children()).filter_map(|node| node.text());
        let mut rules: Vec<Rule> = texts.flat_map(|css| StyleSheet::parse(css).rules).collect();
        rules.retain(|rule| rule.declarations.iter().any(|declaration| matters(declaration.name)));
        rules.sort_by_cached_key(|rule| rule.selector.specificity());
        Self { rules }
    }

    /// What they declare for `node`, and about how many operations it took to find that out.
    pub(super) fn declarations(
        &self,
        node: Node<'a, 'a>,
    ) -> Result<(Vec<Declaration<'a>>, usize), RecordError> {
        let (mut declarations, mut cost) = (Vec::new(), 0);
        for rule in &self.rules {
            let walk = Walk::default();
            if rule.selector.matches(&Selectable(node, &walk)) {
                declarations.extend(&rule.declarations);
            }
            if walk.steps.get() > MOST_STEPS {
                return Err(RecordError::past_limit(MOST_STEPS, "steps to match one CSS selector"));
            }
            cost += 1 + walk.steps.get() + walk.bytes.get() / 16;
        }
        let count = declarations.len();
        Ok((declarations, cost + count))
    }
}

/// The search for the elements that one selector names.
#[derive(Default)]
struct Walk {
    steps: Cell<usize>,
    /// The length of the attributes that it has compared.
    bytes: Cell<usize>,
    /// Once it has run out of ancestors, it would do so again from any higher one. The library would try them all,
    /// which takes exponential time.
    has_passed_root: Cell<bool>,
}

/// An element as selectors see it.
struct Selectable<'a>(Node<'a, 'a>, &'a Walk);

impl<'a> Selectable<'a> {
    fn step_to(&self, other: Option<Node<'a, 'a>>) -> Option<Self> {
        let Walk { steps, has_passed_root, .. } = self.1;
        steps.set(steps.get() + 1);
        other.filter(|_| !has_passed_root.get() && steps.get() <= MOST_STEPS).map(|node| Self(node, self.1))
    }
}

impl simplecss::Element for Selectable<'_> {
    fn parent_element(&self) -> Option<Self> {
        let parent = self.0.parent_element();
        self.1.has_passed_root.set(self.1.has_passed_root.get() || parent.is_none());
        self.step_to(parent)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.0.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        let value = attribute(self.0, name);
        self.1.bytes.set(self.1.bytes.get() + value.map_or(0, str::len));
        value.is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}

/// An attribute in any namespace, so that `href` is `xlink:href` too.
pub(super) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}
