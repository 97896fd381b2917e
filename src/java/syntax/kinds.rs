//! The node kinds and fields of the grammar that lowering tells apart.

macro_rules! grammar_names {
    ($type:ident: $($variant:ident = $($name:literal)|+,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            Other,
            $($variant,)*
        }

        impl $type {
            #[cfg(test)]
            pub(super) const NAMES: &[(&str, $type)] = &[$($(($name, $type::$variant),)+)*];

            pub(super) fn named(name: &str) -> Self {
                match name {
                    $($($name)|+ => $type::$variant,)*
                    _ => $type::Other,
                }
            }
        }
    };
}

grammar_names! { Kind:
    Annotation = "annotation" | "marker_annotation",
    ArrayAccess = "array_access",
    ArrayCreation = "array_creation_expression",
    ArrayInitializer = "array_initializer",
    Assert = "assert_statement",
    Assignment = "assignment_expression",
    Binary = "binary_expression",
    Block = "block" | "constructor_body",
    Break = "break_statement",
    Call = "method_invocation",
    Cast = "cast_expression",
    Catch = "catch_clause",
    CatchParameter = "catch_formal_parameter",
    CatchType = "catch_type",
    Class = "class_declaration" | "interface_declaration" | "enum_declaration" | "record_declaration"
        | "annotation_type_declaration",
    ClassBody = "class_body" | "interface_body" | "enum_body" | "annotation_type_body",
    ClassLiteral = "class_literal",
    CompactConstructor = "compact_constructor_declaration",
    Constructor = "constructor_declaration",
    Continue = "continue_statement",
    Declarator = "variable_declarator",
    Delegation = "explicit_constructor_invocation",
    Dimensions = "dimensions",
    DimensionLength = "dimensions_expr",
    Do = "do_statement",
    EnumConstant = "enum_constant",
    EnumMembers = "enum_body_declarations",
    ExpressionStatement = "expression_statement",
    FieldAccess = "field_access",
    Finally = "finally_clause",
    For = "for_statement",
    ForEach = "enhanced_for_statement",
    Guard = "guard",
    Header = "package_declaration" | "import_declaration" | "module_declaration",
    Identifier = "identifier",
    If = "if_statement",
    InstanceOf = "instanceof_expression",
    Labelled = "labeled_statement",
    Lambda = "lambda_expression",
    Literal = "character_literal" | "true" | "false" | "null_literal",
    Method = "method_declaration",
    MethodReference = "method_reference",
    Modifiers = "modifiers",
    New = "object_creation_expression",
    Parenthesized = "parenthesized_expression",
    Pattern = "pattern",
    RecordPatternBody = "record_pattern_body",
    Resource = "resource",
    Return = "return_statement",
    SpreadParameter = "spread_parameter",
    StaticInitializer = "static_initializer",
    Super = "super",
    Switch = "switch_expression",
    SwitchLabel = "switch_label",
    SwitchRule = "switch_rule",
    Synchronized = "synchronized_statement",
    Ternary = "ternary_expression",
    This = "this",
    Throw = "throw_statement",
    Try = "try_statement" | "try_with_resources_statement",
    Type = "type_identifier" | "scoped_type_identifier" | "generic_type" | "array_type" | "annotated_type"
        | "integral_type" | "floating_point_type" | "boolean_type" | "void_type",
    TypeArguments = "type_arguments",
    Unary = "unary_expression",
    Update = "update_expression",
    Variables = "local_variable_declaration" | "field_declaration" | "constant_declaration",
    While = "while_statement",
    Yield = "yield_statement",
}

grammar_names! { Field:
    Alternative = "alternative",
    Arguments = "arguments",
    Array = "array",
    Body = "body",
    Condition = "condition",
    Consequence = "consequence",
    Constructor = "constructor",
    Index = "index",
    Init = "init",
    Left = "left",
    Member = "field",
    Name = "name",
    Object = "object",
    Operand = "operand",
    Parameters = "parameters",
    Pattern = "pattern",
    Resources = "resources",
    Right = "right",
    Superclass = "superclass",
    Type = "type",
    Update = "update",
    Value = "value",
}
