//! Writes the IR as one line of near-Java, and collects its calls and field reads.

use crate::java::ir::*;

#[derive(Default)]
pub struct Rendering {
    pub code: String,
    /// In the order in which they complete.
    pub calls: Vec<(Callee, Type)>,
    pub fields: Vec<FieldRef>,
    pub locals: Vec<Local>,
}

pub fn name(ty: &Type) -> &str {
    ty.name().unwrap_or("?")
}

fn simple(ty: &Type) -> &str {
    ty.simple_name().unwrap_or("?")
}

impl Rendering {
    pub fn of(method: &Method) -> Rendering {
        let mut rendering = Rendering { locals: method.locals.clone(), ..Rendering::default() };
        rendering.code = rendering.statements(&method.body);
        rendering
    }

    /// `java.util.List.add java.lang.String.trim`
    pub fn owners(&self) -> String {
        self.calls
            .iter()
            .map(|(callee, _)| format!("{}.{}", name(&callee.owner), callee.name))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// `add(int, Object) trim()`
    pub fn overloads(&self) -> String {
        let parameters = |types: &Vec<Type>| types.iter().map(simple).collect::<Vec<_>>().join(", ");
        let call =
            |callee: &Callee| format!("{}({})", callee.name, callee.parameters.as_ref().map_or("?".into(), parameters));
        self.calls.iter().map(|(callee, _)| call(callee)).collect::<Vec<_>>().join(" ")
    }

    pub fn type_of(&self, local: &str) -> &str {
        name(&self.locals.iter().find(|it| it.name == local).expect(local).ty)
    }

    fn local(&self, id: LocalId) -> String {
        self.locals[id.0 as usize].name.to_string()
    }

    fn names(&self, ids: &[LocalId]) -> String {
        ids.iter().map(|&id| self.local(id)).collect::<Vec<_>>().join(", ")
    }

    fn statements(&mut self, block: &[Stmt]) -> String {
        block.iter().map(|statement| self.statement(statement)).collect::<Vec<_>>().join("; ")
    }

    fn block(&mut self, block: &[Stmt]) -> String {
        format!("{{{}}}", self.statements(block))
    }

    fn optional(&mut self, prefix: &str, expr: Option<&Expr>) -> String {
        expr.map(|expr| format!("{prefix}{}", self.expr(expr))).unwrap_or_default()
    }

    fn list(&mut self, exprs: &[Expr]) -> String {
        exprs.iter().map(|expr| self.expr(expr)).collect::<Vec<_>>().join(", ")
    }

    fn statement(&mut self, statement: &Stmt) -> String {
        let at = |label: &Option<Name>| label.as_ref().map(|label| format!("@{label}")).unwrap_or_default();
        match statement {
            Stmt::Expr(expr) => self.expr(expr),
            Stmt::Declare(id, value) => format!("let {}{}", self.local(*id), self.optional(" = ", value.as_ref())),
            Stmt::Block(block) => self.block(block),
            Stmt::If { arms, otherwise } => {
                let arms: String =
                    arms.iter().map(|(test, body)| format!("if {} {} ", self.expr(test), self.block(body))).collect();
                format!("{arms}else {}", self.block(otherwise))
            }
            Stmt::Loop { label, condition, body_first, body, update } => {
                let (keyword, condition) =
                    (if *body_first { "do" } else { "while" }, self.optional(" ", condition.as_ref()));
                format!("{keyword}{}{condition} {} then {}", at(label), self.block(body), self.block(update))
            }
            Stmt::ForEach { label, element, source, body } => {
                format!("for{} {} in {} {}", at(label), self.local(*element), self.expr(source), self.block(body))
            }
            Stmt::Switch(switch) => self.switch(switch),
            Stmt::Labelled(label, body) => format!("{label}: {}", self.block(body)),
            Stmt::Break(label) => format!("break{}", at(label)),
            Stmt::Continue(label) => format!("continue{}", at(label)),
            Stmt::Yield(value) => format!("yield {}", self.expr(value)),
            Stmt::Return(value, _) => format!("return{}", self.optional(" ", value.as_ref())),
            Stmt::Throw(value) => format!("throw {}", self.expr(value)),
            Stmt::Assert(value) => format!("assert {}", self.expr(value)),
            Stmt::Synchronized(lock, body) => format!("synchronized {} {}", self.expr(lock), self.block(body)),
            Stmt::Try { resources, body, catches, finally } => {
                let mut text = "try ".to_owned();
                for (id, value) in resources {
                    text += &format!("({}={}) ", self.names(id.as_slice()), self.expr(value));
                }
                text += &self.block(body);
                for catch in catches {
                    let types = catch.types.iter().map(simple).collect::<Vec<_>>().join("|");
                    text += &format!(" catch {types} {} {}", self.local(catch.exception), self.block(&catch.body));
                }
                text + &finally.as_ref().map(|block| format!(" finally {}", self.block(block))).unwrap_or_default()
            }
        }
    }

    fn switch(&mut self, switch: &Switch) -> String {
        let mut text = format!("switch {}", self.expr(&switch.selector));
        for case in &switch.cases {
            let mut labels: Vec<String> = case.values.iter().map(|value| self.expr(value)).collect();
            labels.extend(case.patterns.iter().map(|pattern| self.pattern(pattern)));
            labels.extend(case.is_default.then(|| "default".into()));
            text += &format!(
                " [{}{}] {}",
                labels.join(", "),
                self.optional(" when ", case.guard.as_ref()),
                self.block(&case.body)
            );
        }
        text
    }

    fn pattern(&self, pattern: &TypePattern) -> String {
        let binding = pattern.binding.map(|id| format!(" {}", self.local(id))).unwrap_or_default();
        let components = if pattern.components.is_empty() {
            String::new()
        } else {
            format!("({})", self.names(&pattern.components))
        };
        format!("{}{binding}{components}", simple(&pattern.ty))
    }

    fn expr(&mut self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Constant(Constant::Null) => "null".into(),
            ExprKind::Constant(Constant::Bool(value)) => value.to_string(),
            ExprKind::Constant(Constant::Int(value)) => value.to_string(),
            ExprKind::Constant(Constant::Float(bits)) => format!("{:?}", f64::from_bits(*bits)),
            ExprKind::Constant(Constant::Text(text)) => format!("{text:?}"),
            ExprKind::Constant(Constant::Class(ty)) => format!("{}.class", simple(ty)),
            ExprKind::Local(id) => self.local(*id),
            ExprKind::This => "this".into(),
            ExprKind::Field(object, field) => {
                let object = object
                    .as_ref()
                    .map_or_else(|| format!("{}:", name(&field.owner)), |object| self.expr(object) + ".");
                self.fields.push(field.clone());
                object + &field.name
            }
            ExprKind::Index(array, index) => format!("{}[{}]", self.expr(array), self.expr(index)),
            ExprKind::Call(call) => self.call(call, &expr.ty),
            ExprKind::NewArray { lengths, elements } => {
                format!("new {}({}){{{}}}", simple(&expr.ty), self.list(lengths), self.list(elements))
            }
            ExprKind::Assign(target, value) => format!("{} = {}", self.expr(target), self.expr(value)),
            ExprKind::PostIncrement(target, step) => {
                format!("{}{}", self.expr(target), if *step > 0 { "++" } else { "--" })
            }
            ExprKind::Not(inner) => format!("!{}", self.expr(inner)),
            ExprKind::Negate(inner) => format!("-{}", self.expr(inner)),
            ExprKind::Chain(first, rest) => {
                let symbol = |operator: &Operator| {
                    if let Operator::Other(symbol) = operator { symbol.to_string() } else { format!("{operator:?}") }
                };
                let first = self.expr(first);
                format!(
                    "({first}{})",
                    rest.iter()
                        .map(|(operator, next)| format!(" {} {}", symbol(operator), self.expr(next)))
                        .collect::<String>()
                )
            }
            ExprKind::Conditional(parts) => format!("cond({})", self.list(&**parts)),
            ExprKind::Cast(inner) => format!("({}) {}", simple(&expr.ty), self.expr(inner)),
            ExprKind::InstanceOf(value, pattern) => format!("{} is {}", self.expr(value), self.pattern(pattern)),
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Lambda(parameters, body) => format!("|{}| {}", self.names(parameters), self.block(body)),
            ExprKind::Unknown(name) => format!("?{name}"),
        }
    }

    fn call(&mut self, call: &Call, ty: &Type) -> String {
        let (callee, receiver) = (&call.callee, self.optional("", call.receiver.as_ref()));
        let head = match callee.dispatch {
            Dispatch::Instance => format!("{receiver}.{}", callee.name),
            Dispatch::Super => format!("super.{}", callee.name),
            Dispatch::Static => format!("{receiver}{}:{}", name(&callee.owner), callee.name),
            Dispatch::New => format!("new {}", simple(&callee.owner)),
            Dispatch::Delegate => format!("delegate {}", simple(&callee.owner)),
        };
        let text = format!("{head}({})", self.list(&call.arguments));
        self.calls.push((callee.clone(), ty.clone()));
        let body = call
            .class_body
            .as_ref()
            .map(|body| format!(" captures({}) {}", self.names(&body.captures), self.block(&body.initializers)));
        text + &body.unwrap_or_default()
    }
}
