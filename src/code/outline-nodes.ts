const types = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

// One table serves all grammars: where two use the same name, they mean the same thing by it.

export const FUNCTIONS = types(`
  function_declaration generator_function_declaration method_definition method_signature
  abstract_method_signature function_definition method_declaration method_elem
  constructor_declaration local_function_statement function_item function_signature_item
  macro_definition method singleton_method preproc_function_def`);

export const TYPES = types(`
  class_declaration abstract_class_declaration interface_declaration enum_declaration
  type_alias_declaration class_definition type_spec type_alias record_declaration
  struct_declaration trait_declaration struct_item enum_item union_item trait_item type_item
  impl_item class module class_specifier struct_specifier enum_specifier type_definition`);

/** Definitions outside a function, or wherever their value is itself a function. */
export const VALUES = types(`
  variable_declarator public_field_definition field_definition assignment const_spec var_spec
  const_item static_item preproc_def const_element property_declaration init_declarator`);

/** Definitions only when their value is a function. */
export const BINDINGS = types('pair assignment_expression');

export const ANONYMOUS_FUNCTIONS = types(`
  arrow_function function_expression generator_function lambda lambda_expression func_literal
  closure_expression anonymous_function do_block`);

export const IMPORTS = types(`
  import_statement import_from_statement import_declaration use_declaration using_directive
  preproc_include namespace_use_declaration`);

export const NAMES = types(`
  identifier type_identifier property_identifier private_property_identifier field_identifier
  shorthand_property_identifier constant name`);
