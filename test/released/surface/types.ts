import ts from 'typescript';

const OPTIONS = { strict: true, types: [], lib: ['lib.es5.d.ts'] };

/** What a declaration file exports: functions, classes, and types down to their last field. */
export function factsOfDeclarations(file: string): string[] {
  const program = ts.createProgram([file], OPTIONS);
  const checker = program.getTypeChecker();

  function kindOf(type: ts.Type) {
    if (checker.isArrayType(type)) return 'array';
    if (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return 'object';
    return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
  }

  function ofType(path: string, type: ts.Type): string[] {
    const members = type.isUnion() ? type.types : [type];
    const kinds = [...new Set(members.map(kindOf))].sort().join(' | ');
    return [`${path}: ${kinds}`, ...members.flatMap((member) => ofMember(path, member))];
  }

  function ofMember(path: string, type: ts.Type) {
    if (type.isLiteral()) return `${path} may be ${JSON.stringify(type.value)}`;
    if (checker.isArrayType(type)) return ofType(`${path}[]`, type.getNumberIndexType()!);
    if (kindOf(type) !== 'object') return [];
    return type
      .getProperties()
      .flatMap((field) => ofType(`${path}.${field.name}`, checker.getTypeOfSymbol(field)));
  }

  function ofCall(name: string, call: ts.Signature) {
    const declared = call.getDeclaration().parameters;
    const required = declared.filter((each) => !checker.isOptionalParameter(each));
    return [
      `${name} requires ${required.length} arguments`,
      `${name} returns ${checker.typeToString(call.getReturnType())}`,
      ...declared.map((each, index) => `${name} argument ${index + 1}: ${each.type?.getText()}`),
    ];
  }

  const entry = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  return checker.getExportsOfModule(entry).flatMap((exported) => {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Value)) {
      return ofType(exported.name, checker.getDeclaredTypeOfSymbol(symbol));
    }
    const type = checker.getTypeOfSymbol(symbol);
    const calls = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return calls.flatMap((call) => ofCall(exported.name, call));
  });
}
