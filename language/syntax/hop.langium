grammar Hop

// Names are resolved by the checker, because what a name means depends on types and on the variant.

entry SourceFile:
    (imports+=Import | declarations+=Declaration)*;

Import:
    'import' path=Quoted;

Declaration:
    Protocol | Scenario | Experiment;

Name:
    text=ID;

// Protocols

Protocol:
    'protocol' name=Name ('extends' bases+=Name (',' bases+=Name)*)? '{' members+=Member* '}';

Member:
    Param | Enum | Struct | Variable | Table | DataBuffer | Timer | Machine | Counter | OwnEvent
    | Routine | Rule | Invariant | Removal | Trace | Wire | Layout;

Param:
    override?='override'? keyword=('param' | 'const') name=Name (':' type=TypeName)? '=' value=Expression;

Enum:
    'enum' name=Name '{' values+=Name (',' values+=Name)* ','? '}';

Struct:
    extend?='extend'? keyword=('record' | 'packet') name=Name ('size' grows?='+'? size=Expression)?
    '{' (fields+=Field ','?)* '}';

Field:
    name=Name ':' type=TypeName ('=' value=Expression)?;

Variable:
    'var' name=Name (':' type=TypeName)? '=' value=Expression;

Table:
    'table' name=Name Keys (':' type=TypeName)? ('expires' 'after' lifetime=Expression)?;

DataBuffer:
    'buffer' name=Name ('limit' limit=Expression)? ('timeout' timeout=Expression)? ('evict' victim=Expression)?;

Timer:
    'timer' name=Name Keys?;

Machine:
    extend?='extend'? 'machine' name=Name Keys? '{'
        ('states' states+=Name (',' states+=Name)*)?
        (variables+=Variable | timers+=Timer)*
    '}';

Counter:
    'counter' name=Name | 'samples' name=Name ':' type=TypeName;

OwnEvent:
    'event' name=Name Parameters;

Routine:
    override?='override'? keyword=('function' | 'action') name=Name Parameters (':' type=TypeName)?
    ('=' value=Expression | body=Block);

Invariant:
    override?='override'? 'invariant' name=Name body=Block;

Removal:
    'remove' keyword=('rule' | 'invariant') name=Name;

Trace:
    'trace' name=Name ('as' type=Quoted)? ('to' destination=Expression)? ('ttl' ttl=Expression)?
    ('old' old+=Quoted+ 'new' new+=Quoted+ ('values' values+=Expression (',' values+=Expression)*)?)?;

Wire:
    'wire' 'port' port=Expression '{' forms+=WireForm* '}';

WireForm:
    name=Name '{' rows+=LayoutRow* '}';

Layout:
    'layout' name=Name ('ttl' ttl=Expression)? '{' rows+=LayoutRow* '}';

LayoutRow:
    {infer ListRow} 'for' name=Name 'in' list=Expression '{' rows+=LayoutRow* '}'
    | {infer FieldsRow} 'fields'
    | {infer TypeRow} 'type' Width 'in' first=NUMBER '..' last=NUMBER
    | {infer IgnoredRow} 'ignore' Width ('=' value=Expression Coding?)?
    | {infer ConstantRow} Width '=' value=Expression Coding?
    | {infer LengthRow} Width 'length' 'of' extent=ID
    | {infer AlsoRow} Width 'receive' packet=Name
    | {infer FieldRow} Width value=Expression Coding?;

fragment Width:
    bits=NUMBER word=ID;

fragment Coding:
    signed?='signed' Unit? | Unit;

fragment Unit:
    'in' unit=Expression ('exponent' exponent=NUMBER)?;

fragment Keys:
    '[' keys+=Parameter (',' keys+=Parameter)* ']';

fragment Parameters:
    '(' (parameters+=Parameter (',' parameters+=Parameter)*)? ')';

Parameter:
    name=Name ':' type=TypeName;

TypeName:
    name=Name ('<' element=TypeName '>' | ('|' others+=Name)+)? optional?='?'?;

// Rules

Rule:
    override?='override'? 'rule' name=Name (side=('before' | 'after') anchor=Name)?
    'on' trigger=Trigger clauses+=Clause* body=Block;

Trigger:
    {infer StartTrigger} 'start'
    | {infer PacketTrigger} kind=('originate' | 'receive' | 'overhear' | 'failure')
        packet=Name ':' type=Name ('|' others+=Name)* ('to' neighbour=Name)?
    | {infer TimerTrigger} 'timer' name=Name ('[' Binders ']')?
    | {infer ExpiryTrigger} 'expire' name=Name '[' Binders ']' ('as' value=Name)?
    | {infer EventTrigger} name=Name '(' Binders? ')';

fragment Binders:
    binders+=Name (',' binders+=Name)*;

Clause:
    Binding | Guard | StateClause;

Binding:
    'let' name=Name '=' value=Expression;

Guard:
    'when' condition=Expression;

StateClause:
    'in' machine=Name ('[' keys+=Expression (',' keys+=Expression)* ']')?
    (':' from+=Name ('|' from+=Name)*)? ('->' to=Name)?;

// Statements

Block:
    {infer Block} '{' statements+=Statement* '}';

Statement:
    Local | If | For | Return | Continue | Broadcast | Send | Deliver | Drop | Hold | Schedule | Keep
    | Erase | Add | Raise | Count | Sample | Log | Assert | Assignment;

Local:
    keyword=('let' | 'var') name=Name (':' type=TypeName)? '=' value=Expression;

If:
    'if' condition=Expression body=Block ('else' (elseIf=If | otherwise=Block))?;

For:
    'for' name=Name 'in' items=Expression body=Block;

Return:
    {infer Return} 'return' value=Expression?;

Continue:
    {infer Continue} 'continue';

Broadcast:
    'broadcast' packet=Expression ('ttl' ttl=Expression)? ('after' delay=Expression)?
    ('power' power=Expression)? ('as' timer=Postfix)?;

Send:
    'send' packet=Expression 'to' neighbour=Expression ('ttl' ttl=Expression)? ('after' delay=Expression)?
    ('power' power=Expression)? ('as' timer=Postfix)?;

Deliver:
    'deliver' packet=Expression;

Drop:
    'drop' packet=Expression 'because' reason=Quoted;

Hold:
    'buffer' packet=Expression 'in' buffer=Name;

Schedule:
    keyword=('start' | 'expire') target=Postfix 'after' delay=Expression;

Keep:
    'keep' target=Postfix 'for' delay=Expression;

Erase:
    keyword=('cancel' | 'delete') target=Postfix;

Add:
    'add' target=Postfix;

Raise:
    'raise' event=Name Arguments;

Count:
    'count' counter=Name ('by' amount=Expression)?;

Sample:
    'record' value=Expression 'in' samples=Name;

Log:
    'log' parts+=Expression (',' parts+=Expression)*;

Assert:
    'assert' condition=Expression (',' parts+=Expression)*;

// Without an operator, this is a call.
Assignment:
    target=Postfix (operator=('=' | '+=' | '-=' | '*=' | '/=') value=Expression)?;

// Expressions

Expression:
    Conditional | Binary;

Conditional:
    'if' condition=Expression 'then' whenTrue=Expression 'else' whenFalse=Expression;

infix Binary on Unary:
    '*' | '/' | '%'
    > '+' | '-'
    > '..'
    > right assoc '??'
    > '<' | '<=' | '>' | '>='
    > '==' | '!='
    > '&&'
    > '||';

Unary infers Expression:
    {infer Prefix} operator=('!' | '-') operand=Unary | Postfix;

Postfix infers Expression:
    Primary (
        {infer Access.receiver=current} ('.' | optional?='?.') name=Name
        | {infer Call.callee=current} Arguments
        | {infer Index.receiver=current} '[' keys+=Expression (',' keys+=Expression)* ']'
        | {infer With.receiver=current} 'with' Arguments
        | {infer Is.receiver=current} 'is' states+=Name ('|' states+=Name)*
        | {infer Under.receiver=current} 'under' protocol=Name
    )*;

Primary infers Expression:
    {infer Quantity} text=NUMBER
    | Quoted
    | {infer Keyword} word=('true' | 'false' | 'none' | 'self' | 'super')
    | {infer Identifier} name=Name
    | {infer Group} '(' inner=Expression ')'
    | {infer List} '[' (items+=Expression (',' items+=Expression)* ','?)? ']';

Quoted:
    value=STRING;

fragment Arguments:
    '(' (arguments+=Argument (',' arguments+=Argument)* ','?)? ')';

Argument:
    (label=Name ':' | binder=Name '=>')? value=Expression;

// Scenarios

Scenario:
    'scenario' name=Name ('extends' base=Name)? '{' items+=ScenarioItem* '}';

ScenarioItem:
    Param | ProtocolChoice | Role | Links | NodeCount | Placement | Setting | Flow | Timed | Scalar | Expect | Grant
    | Always | Draws;

Always:
    'always' expectation=Expect;

Draws:
    'draws' values+=Expression (',' values+=Expression)* 'at' node=Name;

Grant:
    'oracle' name=Name;

ProtocolChoice:
    'protocol' name=Name Arguments? ('at' nodes+=Name (',' nodes+=Name)*)?;

Role:
    'role' name=Name
    ('at' nodes+=Name (',' nodes+=Name)* | 'of' size=Expression ('nodes' | 'node' | percent?='percent') ('among' among=Name)?)
    ('runs' choice=RoleProtocol)?;

RoleProtocol infers ProtocolChoice:
    name=Name Arguments?;

Links:
    keyword=('links' | 'wires') '{' (chains+=Chain ','?)* '}';

Chain:
    nodes+=Name (joins+=('-' | '->') nodes+=Name)* Arguments?;

NodeCount:
    'nodes' count=Expression;

Placement:
    'node' name=Name ('at' place=Place)? ('holding' charge=Expression)? ('power' power=Expression)?;

Place:
    '(' x=Expression ',' y=Expression (',' z=Expression)? ')';

Setting:
    group=('medium' | 'movement' | 'traffic' | 'battery' | 'verify') kind=Name Arguments? layers+=Layer*;

Flow:
    'flow' source=Name '->' destination=Name
    ('at' rate=Expression poisson?='poisson'? | layers+=Layer) layers+=Layer*
    ('from' from=Expression layers+=Layer*)? ('until' until=Expression layers+=Layer*)? ('size' size=Expression layers+=Layer*)?;

Layer:
    word=('over' | 'bursts') kind=Name Arguments?;

Scalar:
    keyword=('run' | 'seed' | 'warmup') value=Expression;

Timed:
    LEADING_AT time=Expression happening=Happening;

Happening:
    {infer LinkChange} keyword=('break' | 'heal') a=Name '-' b=Name silently?='silently'?
    | {infer Injection} 'send' source=Name '->' destination=Name ('size' size=Expression)?
    | {infer Move} 'move' node=Name 'to' place=Place ('at' speed=Expression)?
    | {infer PowerChange} keyword=('fail' | 'reboot') node=Name
    | {infer Loss} 'lose' packet=Name ('from' node=Name)? ('to' listener=Name)? ('until' until=Expression)?
    | {infer PacketTurn} (act=('receive' | 'miss' | 'repeat') packet=Name 'from' | act='failure' packet=Name 'to')
        peer=Name 'at' node=Name ('skipping' skipping=Expression)?
    | {infer NodeTurn} act=('start' | 'wake' | 'check') node=Name
    | Expect;

Expect:
    'expect' claim=Claim ('as' name=Name)?;

Claim:
    {infer FiredClaim} negated?='not'? 'fired' rule=Name ('at' node=Name)?
        ('from' from=Expression)? ('until' until=Expression)? (once?='once' | 'exactly' times=Expression 'times')?
    | {infer PathClaim} 'path' source=Name '->' destination=Name 'is' nodes+=Name (',' nodes+=Name)*
    | {infer ViolationClaim} negated?='not'? 'violated' invariant=Name
    | {infer ConditionClaim} condition=Expression;

// Experiments

Experiment:
    'experiment' name=Name '{' items+=ExperimentItem* '}';

ExperimentItem:
    {infer Subject} 'scenario' name=Name
    | {infer Compare} 'compare' contenders+=Contender (',' contenders+=Contender)*
    | StudyClaim
    | {infer Vary} 'vary' name=Name title=Quoted? 'in' values+=Expression (',' values+=Expression)*
    | {infer Seeds} 'seeds' values+=Expression (',' values+=Expression)*
        ('up' 'to' most=Expression 'until' goals+=Goal (',' goals+=Goal)*)?
    | {infer Measures} 'measure' measures+=Measure (',' measures+=Measure)*;

Measure:
    value=Expression ('as' name=Name)? title=Quoted? percent?='percent'?
    ('every' step=Expression cumulative?='cumulative'? | 'for' 'each' (perFlow?='flow' | 'node' node=Name))?;

Goal:
    measure=Name 'within' margin=Expression percent?='percent'?;

StudyClaim:
    'claim' text=Quoted measure=Name 'of' contender=Name relation=('>' | '<' | '==') against=Name
    size=ClaimedSize? restrictions+=Restriction* ('over' pooled+=Name (',' pooled+=Name)*)?;

ClaimedSize:
    word=('by' | 'within') percent=NUMBER '%';

Restriction:
    'where' name=Name 'in' values+=Expression (',' values+=Expression)*;

Contender:
    name=Name Arguments? ('as' label=Name)?;

// tokens.ts narrows LEADING_AT to the start of a line. ID takes the letters of every script.
terminal LEADING_AT: /at\b/;
terminal NUMBER: /\d+(\.\d+)?([eE][+-]?\d+)?[a-zA-Zµμ]*(\/[sh]\b)?/;
terminal ID: /[_a-zA-Z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1681-\u1FFF\u2C00-\u2DFF\u3040-\uD7FF][\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1681-\u1FFF\u2C00-\u2DFF\u3040-\uD7FF]*/;
terminal STRING: /"(\\.|[^"\\\r\n])*"/;

hidden terminal WS: /\s+/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal LINE_COMMENT: /\/\/[^\n\r]*/;
