// The part of OpenQASM 2 and 3 that docs/qasm.md describes; run generate.sh after a change.
//
// One grammar serves both versions. In version 2 the scanner makes names of the words that version 3 added, and a power of `^`.
grammar Qasm;

// A file is a sequence of statements; the reader takes one at a time.

statement
    : OPENQASM version=(INTEGER | REAL) ';'                                              # header
    | INCLUDE path=STRING ';'                                                            # inclusion
    | kind=(QREG | CREG) name=NAME size=width? ';'                                       # oldRegister
    | QUBIT size=width? name=NAME ';'                                                    # qubitDeclaration
    | qualifier=(CONST | OUTPUT)? type name=NAME (ASSIGN value=expression)? ';'          # declaration
    | INPUT type name=NAME ';'                                                           # input
    | LET name=NAME ASSIGN parts+=expression ('++' parts+=expression)* ';'               # alias
    | GATE name=NAME ('(' angles=names? ')')? qubits=names? body=block                   # gateDefinition
    | OPAQUE name=NAME ('(' angles=names? ')')? qubits=names? ';'                        # opaqueGate
    | DEF name=NAME '(' (parameters+=parameter (',' parameters+=parameter)* ','?)? ')'
        ('->' result=type)? body=block                                                   # subroutine
    | target=reference op=(ASSIGN | UPDATE) value=expression ';'                         # assignment
    | modifiers+=modifier* name=NAME (open='(' arguments=expressions? ')')?
        qubits=references? ';'                                                           # call
    | MEASURE source=reference ('->' target=reference)? ';'                              # measurement
    | RESET target=reference ';'                                                         # reset
    | BARRIER qubits=references? ';'                                                     # barrier
    | DELAY duration=width qubits=references? ';'                                        # delay
    | BOX duration=width? body=block                                                     # box
    | WHILE '(' test=expression ')' body=statement                                       # repetition
    | IF '(' test=expression ')' then=statement (ELSE otherwise=statement)?              # branch
    | FOR type? name=NAME IN (set | '[' range ']' | source=reference) body=statement     # loop
    | SWITCH '(' value=expression ')' '{' cases+=switchCase* (DEFAULT block)? '}'        # selection
    | word=(BREAK | CONTINUE | END) ';'                                                  # jump
    | RETURN value=expression? ';'                                                       # exit
    | block                                                                              # nested
    | ';'                                                                                # empty
    ;

block      : '{' statements+=statement* '}' ;
switchCase : CASE labels=expressions body=block ;
modifier   : word=(CTRL | NEGCTRL | INV | POW) ('(' argument=expression ')')? '@' ;
type       : word=TYPE size=width? ;
width      : '[' value=expression ']' ;
names      : items+=NAME (',' items+=NAME)* ','? ;

parameter
    : type name=NAME
    | kind=QUBIT size=width? name=NAME
    | kind=(QREG | CREG) name=NAME size=width?
    ;

// Operands

references : items+=reference (',' items+=reference)* ','? ;
reference  : name=(NAME | PHYSICAL) indices+=index* ;
index      : '[' (set | range) ']' ;
set        : '{' expressions '}' ;

// `a`, `a:b`, or `a:step:b`. A slice may leave out either end.
range : first=expression tail=rangeTail? | tail=rangeTail ;
rangeTail : ':' second=expression? (colon=':' third=expression?)? ;

// Expressions, from the tightest binding.

expressions : items+=expression (',' items+=expression)* ','? ;

expression
    : '(' inner=expression ')'                                         # parenthesised
    | token=(INTEGER | REAL | STRING | TRUTH | TIME)                   # literal
    | DURATIONOF '(' block ')'                                         # durationOf
    | type '(' inner=expression ')'                                    # cast
    | name=NAME '(' arguments=expressions? ')'                         # application
    | MEASURE source=reference                                         # outcome
    | target=reference                                                 # use
    | <assoc=right> left=expression op=POWER right=expression          # binary
    | op=(MINUS | PLUS | NOT | FLIP) inner=expression                  # unary
    | left=expression op=(TIMES | DIVIDE | MODULO) right=expression    # binary
    | left=expression op=(PLUS | MINUS) right=expression               # binary
    | left=expression op=(LEFT | RIGHT) right=expression               # binary
    | left=expression op=(LESS | AT_MOST | GREATER | AT_LEAST) right=expression # binary
    | left=expression IN set                                           # membership
    | left=expression op=(EQUAL | UNEQUAL) right=expression            # binary
    | left=expression op=BIT_AND right=expression                      # binary
    | left=expression op=BIT_XOR right=expression                      # binary
    | left=expression op=BIT_OR right=expression                       # binary
    | left=expression op=AND right=expression                          # binary
    | left=expression op=OR right=expression                           # binary
    ;

// The words of both versions.

OPENQASM : 'OPENQASM' ;
INCLUDE  : 'include' ;
QREG     : 'qreg' ;
CREG     : 'creg' ;
GATE     : 'gate' ;
MEASURE  : 'measure' ;
RESET    : 'reset' ;
BARRIER  : 'barrier' ;
IF       : 'if' ;
OPAQUE   : 'opaque' ;

// The words of version 3 stand together, from BREAK to UNSUPPORTED_WORD.

BREAK      : 'break' ;
BOX        : 'box' ;
CASE       : 'case' ;
CONST      : 'const' ;
CONTINUE   : 'continue' ;
CTRL       : 'ctrl' ;
DEF        : 'def' ;
DEFAULT    : 'default' ;
DELAY      : 'delay' ;
DURATIONOF : 'durationof' ;
ELSE       : 'else' ;
END        : 'end' ;
FOR        : 'for' ;
IN         : 'in' ;
INPUT      : 'input' ;
INV        : 'inv' ;
LET        : 'let' ;
NEGCTRL    : 'negctrl' ;
OUTPUT     : 'output' ;
POW        : 'pow' ;
QUBIT      : 'qubit' ;
RETURN     : 'return' ;
SWITCH     : 'switch' ;
WHILE      : 'while' ;
TRUTH      : 'true' | 'false' ;
TYPE       : 'bit' | 'bool' | 'int' | 'uint' | 'float' | 'angle' | 'duration' | 'stretch' ;

// No rule takes these two, so the parser stops where they stand.
UNSUPPORTED_WORD : 'extern' | 'array' | 'readonly' | 'mutable' | 'complex' | 'defcalgrammar' | 'defcal' | 'cal' ;
UNSUPPORTED      : (DIGITS | FRACTION) 'im' ;

// The scanner makes one such token of a whole pragma or annotation, and keeps it from the parser.
DIRECTIVE : '#pragma' ;

TIME     : (DIGITS | FRACTION) [ \t]* ('dt' | [nmu\u00B5\u03BC]? 's') ;
INTEGER  : DIGITS | '0' [xX] [0-9a-fA-F] ('_'? [0-9a-fA-F])* | '0o' [0-7] ('_'? [0-7])* | '0' [bB] [01] ('_'? [01])* ;
REAL     : FRACTION ;
NAME     : LETTER (LETTER | [0-9])* ;
PHYSICAL : '$' [0-9]+ ;
STRING   : '"' ~["\r\n]* '"' | '\'' ~['\r\n]* '\'' ;

POWER    : '**' ;
TIMES    : '*' ;
DIVIDE   : '/' ;
MODULO   : '%' ;
PLUS     : '+' ;
MINUS    : [\-−] ;
LEFT     : '<<' ;
RIGHT    : '>>' ;
LESS     : '<' ;
AT_MOST  : '<=' ;
GREATER  : '>' ;
AT_LEAST : '>=' ;
EQUAL    : '==' ;
UNEQUAL  : '!=' ;
BIT_AND  : '&' ;
BIT_XOR  : '^' ;
BIT_OR   : '|' ;
AND      : '&&' ;
OR       : '||' ;
NOT      : '!' ;
FLIP     : '~' ;
ASSIGN   : '=' ;
UPDATE   : ([+\-*/%&|^] | '**' | '<<' | '>>') '=' ;

AT          : '@' ;
COMMA       : ',' ;
SEMICOLON   : ';' ;
OPEN_BRACE  : '{' ;
CLOSE_BRACE : '}' ;

// Whatever an editor shows as a line break ends a comment. The scanner looks for the end of a block comment.
COMMENT       : '//' ~[\n-\r\u0085\u2028\u2029]* -> skip ;
BLOCK_COMMENT : '/*' ;
SPACE         : [ \t-\r\u001A\u0085\u00A0\u2000-\u200B\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]+ -> skip ;
STRAY         : [\uD800-\uDBFF] [\uDC00-\uDFFF] | . ;

fragment DIGITS   : [0-9] ('_'? [0-9])* ;
fragment EXPONENT : [eE] [+\-]? DIGITS ;
fragment FRACTION : DIGITS EXPONENT | (DIGITS '.' DIGITS? | '.' DIGITS) EXPONENT? ;

// The blocks of Unicode that hold most alphabets. The scanner shows the lexer any other letter as one of these.
fragment LETTER : [a-zA-Z_\u00B5\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u037D\u037F-\u1FFF\u2107\u212F\u3041-\uD7FF] ;
