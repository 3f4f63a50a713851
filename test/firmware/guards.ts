// Finds what would fail on the chip in a bundle, also in code that no test runs.
import { Linter } from "eslint";
import { VirtualMill } from "../../host/virtual/mill.ts";

/** Asks XS itself, in the virtual mill. */
export function globalsOfXs() {
  const firmware = `export default function main(board) {
    const names = [globalThis, Object.getPrototypeOf(globalThis)].flatMap(Object.getOwnPropertyNames);
    board.console.write(new Uint8Array(ArrayBuffer.fromString(JSON.stringify(names))));
  }`;
  const mill = new VirtualMill({}, { firmware });
  mill.powerOn();
  return JSON.parse(mill.console.read().toString());
}

const CHANGES = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|set[A-Z]\w+\d)$/;
const CHANGES_ITS_ARGUMENT = /^Object\.(assign|defineProperty|defineProperties)$/;

/** Is this use of a name, or of something reached through it, a write? */
function isWritten(node, source) {
  const { parent } = node;
  if (parent.type === "MemberExpression" && parent.object === node) {
    const called = parent.parent.type === "CallExpression" && parent.parent.callee === parent;
    return called ? !parent.computed && CHANGES.test(parent.property.name) : isWritten(parent, source);
  }
  if (parent.type === "CallExpression")
    return parent.arguments[0] === node && CHANGES_ITS_ARGUMENT.test(source.getText(parent.callee));
  if (parent.type === "AssignmentExpression") return parent.left === node;
  return parent.type === "UpdateExpression" || (parent.type === "UnaryExpression" && parent.operator === "delete");
}

const frozenState = {
  create(context) {
    const source = context.sourceCode;
    const runsLater = (scope) => !["module", "class-static-block"].includes(scope.variableScope.type);
    return {
      Program(program) {
        const variables = source.scopeManager.acquire(program, true).variables;
        // Inside a class, its name is a variable of its own.
        const classes = source.scopeManager.scopes.filter((scope) => scope.type === "class" && !runsLater(scope));
        for (const { name, references } of [...variables, ...classes.flatMap((scope) => scope.variables)])
          for (const { identifier, from, ...reference } of references)
            if (runsLater(from) && (reference.writeExpr || isWritten(identifier, source)))
              context.report({ node: identifier, message: `'${name}' is read-only once it is preloaded.` });
      },
      "Literal[regex.flags=/[gy]/]"(node) {
        if (!runsLater(source.getScope(node)))
          context.report({
            node,
            message: `${node.raw} writes its lastIndex, which is read-only once it is preloaded.`,
          });
      },
    };
  },
};

/** Each as "message: the line of the bundle". */
export function problemsOnChip(bundle, globals) {
  const config = {
    languageOptions: { ecmaVersion: 2022, globals: Object.fromEntries(globals.map((name) => [name, "readonly"])) },
    linterOptions: { noInlineConfig: true },
    plugins: { xs: { rules: { "frozen-state": frozenState } } },
    rules: { "no-undef": ["error", { typeof: true }], "xs/frozen-state": "error" },
  };
  const lines = bundle.split("\n");
  const errors = new Linter().verify(bundle, config).filter(({ severity }) => severity === 2);
  return errors.map(({ message, line }) => `${message} ${lines[line - 1].trim()}`);
}
