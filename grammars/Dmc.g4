// The grammar of DMC. docs/language.md says what it means; run generate.sh after a change.
//
// It accepts more than the language does: one kind of expression covers numbers, qubits, bits and sums of kets, and the
// binder tells them apart. Chains of operators are loops, so that their length never becomes depth of recursion.
grammar Dmc;

options { caseInsensitive = true; contextSuperClass = ParseNode; }

// Declarations. A file is a sequence of them; the reader takes one at a time, so that no parse tree outlives its declaration.

declaration
    : agent | initialState | group | macro | circuit | claim | query | constant | repetition | inclusion | fairness | recall
    | tick | ';'
    ;

agent        : reference ':' held=set ',' known=set ',' inputs ',' body ','? ';' ;
initialState : list ':' state ';' ;
group        : reference '=' set ';' ;
macro        : reference '(' list? ')' '=' (body | STEPS block) ';' ;
circuit      : reference '=' format=(QASM | STIM) STRING ';' ;
claim        : LTL? formula (EXPECT TRUTH)? ';' ;
query        : (LET reference '=')? question ']' (EXPECT bound=('=' | AT_MOST | AT_LEAST)? term)? ';' ;
constant     : CONST name '=' (expression | set) ';' ;
repetition   : FOR binding '{' declaration* '}' ;
inclusion    : INCLUDE STRING ';' ;
fairness     : FAIR (STEPS | formula) ';' ;
tick         : TICK block ;
recall       : RECALL reference (',' reference)* ','? ';' ;

inputs : '{' (input (',' input)* ','?)? '}' ;
input  : term (':' term)? ;

question
    : EXTREME '=' '?' '[' EVENTUALLY formula
    | (CHANCE | FAULTS | FIDELITY) '=' '?' '[' formula condition?
    | MEAN '=' '?' '[' expression condition?
    | (REWARD | VALUE) '=' '?' '[' expression
    | GUESS '=' '?' '[' reference ',' expression (',' expression)* condition?
    | (ENTROPY | KEY_RATE) '=' '?' '[' manner=MANNER? reference ',' expression (',' expression)* condition? statistics?
    | ATTACK '=' '?' '[' manner=MANNER? reference ',' formula condition? statistics?
    ;

condition  : GIVEN formula ;
statistics : KEEPING expression (',' expression)* ;

// What follows the `=` of `-D name=value`.
definedValue : expression EOF ;

// Events and statements

body
    : '{' (listedEvent (',' listedEvent)* ','?)? '}'
    | DO block
    ;

// A rule of its own, because reading resumes here after an error.
listedEvent : event ;

event    : reference mark=(NOT | '?')? '(' (argument (',' argument)* ','?)? ')' ;
argument : MINUS | state ;
block    : '{' statement* '}' ;

statement
    : IF expression block (ELSE IF expression block)* (ELSE block)?
    | WHILE expression block
    | FOR binding block
    | SELECT '{' arm* '}'
    | HALT ';'
    | (VAR | CLOCK) reference (',' reference)* ':' term ';'
    | constant
    | reference ':=' expression ';'
    | event ';'
    | ';'
    ;

arm
    : (ON event | AFTER expression) (IF expression)? block
    | FOR binding '{' arm* '}'
    ;

// States

state      : '?' | amplitudes | expression ;
amplitudes : '{' amplitude (',' amplitude)* ','? '}' ;
amplitude  : '(' term (',' term)* ','? ')' ;

// Formulae

formula     : disjunction (IMPLIES disjunction)* ;
disjunction : conjunction (OR conjunction)* ;
conjunction : prefixed (AND prefixed)* ;

prefixed
    : (NOT | TEMPORAL | EVENTUALLY | LINEAR) prefixed
    | TRUTH
    | PATHS '(' formula UNTIL formula ')'
    | KNOWS '(' reference ',' formula ','? ')'
    | QUANTIFIER '(' binding ',' formula ','? ')'
    | '(' formula (UNTIL formula)? ')'
    | atom
    ;

atom : '{' list (HAS term | (connector side)*) '}' ;
side : '?' | amplitudes | list ;

// Expressions. From the tightest: `^`, the prefixes, `* / div mod`, `+ -`, `..` with its `by`, the comparisons, `and`, `or`.

set        : '{' list? '}' ;
list       : term (',' term)* ','? ;
binding    : name IN (set | term) ;
expression : term (connector term)* ;
connector  : '=' | UNEQUAL | '<' | AT_MOST | '>' | AT_LEAST | AND | OR ;
term       : operand ((TIMES | '/' | DIV | MOD | '+' | MINUS | '..' | BY) operand)* ;

operand
    : (NOT | '+' | MINUS) operand
    | (NUMBER | KET | '(' expression (',' expression)* ','? ')' | reference (('.' reference)+ | call)?) ('^' operand)?
    ;

call      : '(' (binding ',' expression ','? | expression (',' (MINUS | expression))* ','?)? ')' ;
reference : name ('[' list ']')* ;

// No word is reserved.
name
    : NAME | AND | ATTACK | BY | CHANCE | CONST | DIV | DO | ELSE | EVENTUALLY | EXPECT | EXTREME | FAULTS | FIDELITY | FOR
    | GIVEN | GUESS | HAS | IF | IN | INCLUDE | KNOWS | MEAN | MOD | OR | PATHS | QASM | QUANTIFIER | STEPS | STIM | TEMPORAL
    | TRUTH | UNTIL | VAR | WHILE | FAIR | LINEAR | LTL | RECALL | AFTER | CLOCK | HALT | ON | REWARD | SELECT | TICK
    | ENTROPY | KEEPING | KEY_RATE | LET | MANNER | VALUE
    ;

// Words

AND        : 'and' ;
AFTER      : 'after' ;
ATTACK     : 'Attack' ;
BY         : 'by' ;
CHANCE     : 'P' ;
CLOCK      : 'clock' ;
CONST      : 'const' ;
DIV        : 'div' ;
DO         : 'do' ;
ELSE       : 'else' ;
ENTROPY    : 'Entropy' ;
EVENTUALLY : 'F' ;
EXPECT     : 'expect' ;
EXTREME    : 'Pmin' | 'Pmax' ;
FAIR       : 'fair' ;
FAULTS     : 'Faults' ;
FIDELITY   : 'Fidelity' ;
FOR        : 'for' ;
GIVEN      : 'given' ;
GUESS      : 'Guess' ;
HALT       : 'halt' ;
HAS        : 'has' ;
IF         : 'if' ;
IN         : 'in' ;
INCLUDE    : 'include' ;
KEEPING    : 'keeping' ;
KEY_RATE   : 'KeyRate' ;
KNOWS      : 'K' | 'GK' | 'DK' | 'GCK' ;
LINEAR     : [XG] ;
LTL        : 'LTL' ;
MANNER     : 'rushing' | 'entangled' | 'classical' ;
LET        : 'let' ;
MEAN       : 'Mean' ;
MOD        : 'mod' ;
ON         : 'on' ;
OR         : 'or' ;
PATHS      : [AE] ;
QASM       : 'qasm' ;
QUANTIFIER : 'all' | 'any' ;
RECALL     : 'recall' ;
REWARD     : 'Rmin' | 'Rmax' ;
SELECT     : 'select' ;
STEPS      : 'steps' ;
STIM       : 'stim' ;
TEMPORAL   : [AE] [XFG] ;
TICK       : 'tick' ;
TRUTH      : 'true' | 'false' ;
UNTIL      : 'U' ;
VALUE      : 'Value' ;
VAR        : 'var' ;
WHILE      : 'while' ;

NUMBER : (DIGIT+ ('.' DIGIT*)? | '.' DIGIT+) ('e' ('+' | MINUS)? DIGIT+)? ;
NAME   : (LETTER | DIGIT)+ ;
KET    : BAR ([01+] | MINUS)+ KET_END ;
STRING : '"' ~["\u0000-\u001F]* '"' ;

// Signs, with the forms that a paste from a paper brings.

AND_SIGN      : '∧' -> type(AND) ;
OR_SIGN       : '∨' -> type(OR) ;
IMPLIES       : MINUS '>' | '→' ;
NOT           : [!¬] ;
UNEQUAL       : '!=' | '≠' ;
AT_MOST       : '<=' | '≤' ;
AT_LEAST      : '>=' | '≥' ;
MINUS         : [\-−] ;
TIMES         : '*' ;
PLUS          : '+' ;
SLASH         : '/' ;
POWER         : '^' ;
EQUAL         : '=' ;
LESS          : '<' ;
GREATER       : '>' ;
ASSIGN        : ':=' ;
RANGE         : '..' ;
DOT           : '.' ;
COMMA         : ',' ;
COLON         : ':' ;
SEMICOLON     : ';' ;
QUESTION      : '?' ;
OPEN_PAREN    : '(' ;
CLOSE_PAREN   : ')' ;
OPEN_BRACKET  : '[' ;
CLOSE_BRACKET : ']' ;
OPEN_BRACE    : '{' ;
CLOSE_BRACE   : '}' ;

COMMENT : '--' ~[\n-\r\u0085\u2028\u2029]* -> skip ;
SPACE   : [ \t-\r\u001A\u0085\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]+ -> skip ;

// No rule takes these. The scanner splits the first, which keeps `1..4` from starting with the number `1.`; the others get
// messages of their own.

NUMBER_AND_RANGE : DIGIT+ '..' ;
FOREIGN_COMMENT  : '//' | '/*' | '#' ;
DASH             : [\u2010-\u2015] ;
MALFORMED_KET    : BAR (LETTER | DIGIT | MINUS | [+, ] | DASH)* KET_END ;
STRAY            : '==' | '=>' | '<>' | '<->' | '&&' | '||' | '**' | [\uD800-\uDBFF] [\uDC00-\uDFFF] | . ;

fragment BAR     : [|∣] ;
fragment KET_END : [>⟩\u232A\u3009] ;
fragment DIGIT   : [0-9] ;

// The blocks of Unicode that hold alphabets. The exact class of letters would take longer to load than a small file to read.
fragment LETTER options { caseInsensitive = false; }
    : [a-zA-Z_\u00B5\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u037D\u037F-\u1FFF\u3041-\uD7FF]
    ;
