//! A file's `data`, `newtype` and `type` declarations, which all see each other.

use std::sync::Arc;

use super::Resolver;
use super::dependency::Graph;
use super::names::{self, Constructor, Shape, TypeName};
use super::scope::Mark;
use super::types::Position;
use crate::data::{self, Con, DataType, DataTypes, TyCon, Vocabulary};
use crate::error::{FrontErrorKind, Namespace};
use crate::surface::visit::{Visit, walk_type};
use crate::surface::{self, DeclKind, Ident, TypeKind};
use crate::{Name, TyVar, Type};

struct Declared<'a> {
    form: Form<'a>,
    is_broken: bool,
}

#[derive(Clone, Copy)]
enum Form<'a> {
    /// With the position of its first constructor.
    Data(&'a surface::Data, TyCon, Mark),
    Synonym(&'a surface::Synonym),
}

#[derive(Default)]
struct TypeNames(Vec<Name>);

impl Visit<'_> for TypeNames {
    fn visit_type(&mut self, ty: &surface::Type) {
        if let TypeKind::Con(name, _) = ty.node {
            self.0.push(name.node);
        }
        walk_type(self, ty);
    }
}

impl Resolver {
    /// `unparsed` has the capitalised names of the declarations that did not parse.
    pub(super) fn type_declarations(
        &mut self,
        declarations: &[surface::Decl],
        unparsed: &[Ident],
    ) -> DataTypes {
        let outer = self.prelude.map(|it| &*it.program.data);
        let mut data = DataTypes { outer, ..DataTypes::default() };
        let first = self.names.types.mark();
        let mut declared = self.declare_types(declarations, &data);
        for &name in unparsed {
            if self.names.types.position(name.node).is_none() {
                self.names.types.bind(name, TypeName::Broken);
            }
            if self.names.constructors.position(name.node).is_none() {
                let unknown = Constructor { shape: None, parent: None, fixity: None };
                self.names.constructors.bind(name, unknown);
            }
        }
        self.declare_fixities(declarations, &mut data.vocabulary);

        let mentions = self.mentions_among(&declared, first);
        self.read_synonyms(&mut declared, &mentions, first, &mut data.vocabulary);
        if outer.is_some() && !data.vocabulary.synonyms.is_empty() {
            self.note_uses(declarations, &mut data.vocabulary);
        }
        for declared in &mut declared {
            if let Form::Data(written, con, constructors) = declared.form {
                let failures = self.failures;
                self.read_data(written, con, constructors, &mut data);
                declared.is_broken |= self.failures > failures;
            }
        }
        self.break_dependents(&mut declared, &mentions, first);
        data
    }

    /// Binds every type and constructor. A synonym counts as broken until it has been read.
    fn declare_types<'a>(
        &mut self,
        declarations: &'a [surface::Decl],
        outer: &DataTypes,
    ) -> Vec<Declared<'a>> {
        let first = self.names.types.mark();
        let mut next_id = outer.type_count();
        let mut declared: Vec<Declared> = Vec::new();
        for declaration in declarations {
            let (name, meaning, form) = match &declaration.node {
                DeclKind::Synonym(it) => (it.name, TypeName::Broken, Form::Synonym(it)),
                DeclKind::Data(it) => {
                    let con = TyCon::Declared { id: next_id, name: it.name.node };
                    next_id += 1;
                    let form = Form::Data(it, con, self.names.constructors.mark());
                    self.declare_constructors(it, outer.constructor_count());
                    (it.name, TypeName::Data { con, parameters: it.parameters.len() }, form)
                }
                _ => continue,
            };
            let hidden = self.names.types.bind(name, meaning);
            if let Some(hidden) = hidden {
                self.report_duplicate(Namespace::Type, name, self.names.types.name_at(hidden).span);
                declared[hidden - first].is_broken = true;
            }
            declared.push(Declared { form, is_broken: hidden.is_some() });
        }
        declared
    }

    fn declare_constructors(&mut self, data: &surface::Data, first_id: u32) {
        for &surface::Constructor { name, ref fields, .. } in &data.constructors {
            let at = self.names.constructors.mark();
            let con = Con::Declared { id: first_id + at as u32, name: name.node };
            let shape = Shape { con, parameters: data.parameters.len(), fields: fields.len() };
            let meaning =
                Constructor { shape: Some(shape), parent: Some(data.name.node), fixity: None };
            if let Some(first) = self.names.constructors.bind_once(name, meaning, 0) {
                self.report_duplicate(Namespace::Constructor, name, first);
                self.names.constructors[at] =
                    Constructor { shape: None, parent: None, fixity: None };
            }
        }
    }

    /// Notes them all, and gives the constructors theirs.
    fn declare_fixities(&mut self, declarations: &[surface::Decl], vocabulary: &mut Vocabulary) {
        for declaration in declarations {
            let DeclKind::Fixity(fixity, operators) = &declaration.node else { continue };
            vocabulary.fixities.extend(operators.iter().map(|name| (name.node, *fixity)));
            for &name in operators.iter().filter(|name| names::is_capitalised(name.node)) {
                match self.names.constructors.position(name.node) {
                    Some(at) => {
                        if self.names.constructors[at].fixity.replace(*fixity).is_some() {
                            self.report_second_fixity(name);
                        }
                    }
                    None if self.names.types.position(name.node).is_some() => {}
                    None => self.report_lone_fixity(name),
                }
            }
        }
    }

    fn mentions_among(&self, declared: &[Declared], first: Mark) -> Graph {
        let mut edges = Vec::new();
        for (from, declaration) in declared.iter().enumerate() {
            let mut mentioned = TypeNames::default();
            match declaration.form {
                Form::Data(data, ..) => {
                    let fields = data.constructors.iter().flat_map(|it| &it.fields);
                    fields.for_each(|field| mentioned.visit_type(field));
                }
                Form::Synonym(synonym) => mentioned.visit_type(&synonym.body),
            }
            let own =
                mentioned.0.iter().filter_map(|&name| self.own_type(name)?.checked_sub(first));
            edges.extend(own.filter(|&to| to < declared.len()).map(|to| (from as u32, to as u32)));
        }
        Graph::new(declared.len(), edges)
    }

    /// Reads each synonym after those that it uses.
    fn read_synonyms(
        &mut self,
        declared: &mut [Declared],
        mentions: &Graph,
        first: Mark,
        vocabulary: &mut Vocabulary,
    ) {
        let synonyms: Vec<Option<&surface::Synonym>> = (declared.iter())
            .map(|it| if let Form::Synonym(synonym) = it.form { Some(synonym) } else { None })
            .collect();
        let uses = mentions.filter(|_, to| synonyms[to].is_some());
        for component in uses.components() {
            let members = || component.iter().filter_map(|&at| Some((at, synonyms[at]?)));
            if uses.is_cycle(&component) {
                self.report_cycle(&members().map(|(_, it)| it.name).collect::<Vec<Ident>>());
            }
            for (at, written) in members() {
                let failures = self.failures;
                let synonym = self.synonym(written);
                declared[at].is_broken |= self.failures > failures;
                if !declared[at].is_broken {
                    self.keep_synonym(written, &synonym, vocabulary);
                    self.names.types[first + at] = TypeName::Synonym(Arc::new(synonym));
                }
            }
        }
    }

    fn report_cycle(&mut self, synonyms: &[Ident]) {
        let (first, others) = (synonyms[0], &synonyms[1..]);
        let mut message = format!("the type synonym `{}` mentions itself", first.node);
        for (index, other) in others.iter().take(5).enumerate() {
            message += &format!("{} `{}`", if index == 0 { " through" } else { "," }, other.node);
        }
        message += if others.len() > 5 { " and others" } else { "" };
        self.report(first.span, FrontErrorKind::Declaration(message));
    }

    fn read_data(
        &mut self,
        written: &surface::Data,
        result: TyCon,
        first: Mark,
        data: &mut DataTypes,
    ) {
        let mark = self.type_variables.mark();
        let parameters: Vec<TyVar> =
            written.parameters.iter().map(|&name| self.bind_type_variable(name, mark)).collect();
        let mut constructors = Vec::with_capacity(written.constructors.len());
        for (at, constructor) in (first..).zip(&written.constructors) {
            let Ident { span, node: name } = constructor.name;
            // Its type has a `forall` for each parameter and an arrow for each field.
            let spine = parameters.len() + constructor.fields.len();
            let fits = self.descend(spine, span) && self.spend(spine, span);
            let fields: Vec<Type> = (constructor.fields.iter())
                .map(|field| self.whole_type(field, Position::Declaration).0)
                .collect();
            self.depth -= spine;
            let con = Con::Declared { id: data.constructor_count(), name };
            let fixity = self.names.constructors[at].fixity.unwrap_or(surface::Fixity::DEFAULT);
            constructors.push(con);
            data.constructors.push(data::Constructor {
                con,
                parameters: if fits { parameters.clone() } else { Vec::new() },
                fields,
                result,
                is_newtype: written.is_newtype,
                infix: constructor.is_infix.then_some(fixity),
            });
        }
        self.type_variables.unbind_since(mark);
        data.types.push(DataType { con: result, parameters, constructors });
    }

    /// Breaks every type that mentions a broken one, and the constructors of them all.
    fn break_dependents(&mut self, declared: &mut [Declared], mentions: &Graph, first: Mark) {
        if declared.iter().all(|it| !it.is_broken) {
            return;
        }
        for component in mentions.components() {
            let mut reached = component.iter().flat_map(|&at| mentions.successors(at).chain([at]));
            if !reached.any(|at| declared[at].is_broken) {
                continue;
            }
            for at in component {
                declared[at].is_broken = true;
                self.names.types[first + at] = TypeName::Broken;
                if let Form::Data(data, _, constructors) = declared[at].form {
                    for constructor in constructors..constructors + data.constructors.len() {
                        self.names.constructors[constructor].shape = None;
                    }
                }
            }
        }
    }
}
