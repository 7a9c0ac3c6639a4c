import { nest } from './nest.js';
import { CstParser, Lexer, createToken, generateCstDts } from '../node_modules/chevrotain/lib/src/api.js';

const category = nest(createToken({ name: 'Any', pattern: Lexer.NA }), (parent, level) =>
  createToken({ name: `Kind${level}`, pattern: Lexer.NA, categories: [parent] }),
);
const Word = createToken({
  name: 'Word',
  pattern: new RegExp(nest('a', (inner) => `(?:${inner}|b)`)),
  categories: [category],
});
const Open = createToken({ name: 'Open', pattern: /\(/ });
const Close = createToken({ name: 'Close', pattern: /\)/ });
const tokens = [Word, Open, Close];

class Parser extends CstParser {
  constructor() {
    super(tokens, { recoveryEnabled: true });
    const word = this.RULE('word', () => this.CONSUME(Word));
    const last = nest(word, (below, level) => this.RULE(`level${level}`, () => this.SUBRULE(below)));
    const optional = nest(
      () => this.CONSUME(Close),
      (inner, level) => () =>
        this.option(level, () => {
          this.consume(level, Open);
          inner();
        }),
    );
    this.RULE('start', () => {
      this.OR([{ ALT: () => this.SUBRULE(last) }, { ALT: optional }]);
    });
    this.performSelfAnalysis();
  }
}
const parser = new Parser();
parser.input = new Lexer(tokens, { ensureOptimizations: true, positionTracking: 'onlyOffset' }).tokenize('a').tokens;
const tree = parser.start();
const Visitor = parser.getBaseCstVisitorConstructorWithDefaults();
new Visitor().visit(tree);
parser.getSerializedGastProductions();
parser.computeContentAssist('start', []);
generateCstDts(parser.getGAstProductions());
