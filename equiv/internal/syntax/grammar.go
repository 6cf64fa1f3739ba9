package syntax

// A File is a translation unit. Its top level may hold any statement.
type File struct {
	Items []*Statement `parser:"@@*"`
	// Includes are the quoted names of the skipped #include lines.
	Includes []string
}

// A Statement has exactly one of its parts, or none if it is empty.
type Statement struct {
	Pos         Position
	Declaration *Declaration `parser:"  @@"`
	Expression  *List        `parser:"| @@ ';'"`
	Block       *Block       `parser:"| @@"`
	If          *If          `parser:"| 'if' @@"`
	Return      *Return      `parser:"| @@"`
	For         *For         `parser:"| 'for' @@"`
	While       *Controlled  `parser:"| 'while' @@"`
	Do          *Do          `parser:"| 'do' @@"`
	Switch      *Controlled  `parser:"| 'switch' @@"`
	Case        *Expression  `parser:"| 'case' @@ ':'"`
	Default     bool         `parser:"| @'default' ':'"`
	Jump        string       `parser:"| @('break' | 'continue') ';' | ';'"`
}

// A Block is a compound statement.
type Block struct {
	Items []*Statement `parser:"'{' @@* '}'"`
}

// An If is what follows the keyword.
type If struct {
	Condition *List      `parser:"'(' @@ ')'"`
	Then      *Statement `parser:"@@"`
	Else      *Statement `parser:"('else' @@)?"`
}

// A Return is a return statement.
type Return struct {
	Value *List `parser:"'return' @@? ';'"`
}

// A For is what follows the keyword.
type For struct {
	Init      *Statement `parser:"'(' @@"`
	Condition *List      `parser:"@@? ';'"`
	Step      *List      `parser:"@@? ')'"`
	Body      *Statement `parser:"@@"`
}

// A Controlled is what follows while or switch.
type Controlled struct {
	Control *List      `parser:"'(' @@ ')'"`
	Body    *Statement `parser:"@@"`
}

// A Do is what follows the keyword.
type Do struct {
	Body      *Statement `parser:"@@"`
	Condition *List      `parser:"'while' '(' @@ ')' ';'"`
}

// A Declaration declares names, or defines a function.
type Declaration struct {
	Specifiers []*Specifier `parser:"@@ @@*"`
	Names      []*Declared  `parser:"(@@ (',' @@)*)?"`
	Body       *Block       `parser:"(';' | @@)"`
}

// A Specifier is one word of a type, a qualifier or a storage class.
type Specifier struct {
	Word   Token   `parser:"  @(Specifier | TypedefName)"`
	Struct *Struct `parser:"| 'struct' @@"`
	Enum   *Enum   `parser:"| 'enum' @@"`
}

// A Struct is what follows the keyword.
type Struct struct {
	Pos     Position
	Tag     string         `parser:"@Ident?"`
	Defined bool           `parser:"(@'{'"`
	Fields  []*Declaration `parser:"@@* '}')?"`
}

// An Enum is what follows the keyword.
type Enum struct {
	Pos     Position
	Tag     string        `parser:"@Ident?"`
	Members []*Enumerator `parser:"('{' @@+ '}')?"`
}

// An Enumerator is a member of an enum.
type Enumerator struct {
	Name  Token       `parser:"@Ident"`
	Value *Expression `parser:"('=' @@)? (?= ',' | '}') ','?"`
}

// A Declared is a declarator with what may follow it.
type Declared struct {
	Declarator *Declarator  `parser:"(?= Ident | '*' | '(') @@"`
	Value      *Initializer `parser:"('=' @@"`
	Width      *Expression  `parser:"| ':' @@)?"`
}

// A Declarator derives a type and, unless it is abstract, gives it a name.
type Declarator struct {
	Pos      Position
	Pointers []string     `parser:"(@'*' @Specifier*)*"`
	Name     string       `parser:"(@Ident"`
	Inner    *Declarator  `parser:"| '(' @@ ')')?"`
	Suffixes []*Dimension `parser:"@@*"`
}

// A Dimension makes an array type or a function type.
type Dimension struct {
	Pos      Position
	Array    bool        `parser:"  @'[' Specifier*"`
	Length   *Expression `parser:"  @@? ']'"`
	Params   []*TypeName `parser:"| '(' (@@ (',' (@@"`
	Variadic bool        `parser:"| @'...'))*)? ')'"`
}

// A TypeName is a parameter, or the type in a cast or sizeof.
type TypeName struct {
	Specifiers []*Specifier `parser:"@@ @@*"`
	Declarator *Declarator  `parser:"((?= Ident | '*' | '(' | '[') @@)?"`
}

// An Initializer is an expression or a list in braces.
type Initializer struct {
	Pos    Position
	Value  *Expression `parser:"  @@"`
	Braces *Braces     `parser:"| @@"`
}

// Braces hold the initializers of an aggregate.
type Braces struct {
	Items []*Designated `parser:"'{' (@@ (?= ',' | '}') ','?)* '}'"`
}

// A Designated is an initializer, perhaps with the place that it is for.
type Designated struct {
	Path  []*Designator `parser:"(@@ @@* '=')?"`
	Value *Initializer  `parser:"@@"`
}

// A Designator selects a field or an element.
type Designator struct {
	Pos   Position
	Field string      `parser:"  '.' @Ident"`
	Index *Expression `parser:"| '[' @@ ']'"`
}

// A List is expressions joined by the comma operator.
type List struct {
	Items []*Expression `parser:"@@ (',' @@)*"`
}

// An Expression is a flat run of operands and operators: one production for
// each level of precedence would parse many times slower. See [Expression.Tree].
type Expression struct {
	Plain *Plain   `parser:"  @@"`
	First *Operand `parser:"| @@"`
	Links []*Link  `parser:"  @@*"`
}

// A Link is a binary or conditional operator with the operand to its right.
type Link struct {
	Operator Token    `parser:"(@Operator | @'?'"`
	Middle   *List    `parser:"@@ ':')"`
	Operand  *Operand `parser:"@@"`
}

// An Operand is a unary expression.
type Operand struct {
	Pos      Position
	Atom     Token     `parser:"( @(Ident | Number | Char)"`
	Cast     *Cast     `parser:"| TypeParen @@"`
	Group    *List     `parser:"| '(' @@ ')'"`
	Strings  []string  `parser:"| @String @String*"`
	SizeOf   *SizeOf   `parser:"| 'sizeof' @@"`
	Prefix   string    `parser:"| @('-' | '+' | '!' | '~' | '*' | '&' | '++' | '--')"`
	Inner    *Operand  `parser:"  @@ )"`
	Suffixes []*Suffix `parser:"((?! Operator | ';' | ')' | ',') @@)*"`
}

// A Cast is what follows the parenthesis of a cast or compound literal.
type Cast struct {
	Type    *TypeName `parser:"@@ ')'"`
	Operand *Operand  `parser:"(@@"`
	Literal *Braces   `parser:"| @@)"`
}

// A SizeOf is what follows the keyword.
type SizeOf struct {
	Type    *TypeName `parser:"  TypeParen @@ ')'"`
	Operand *Operand  `parser:"| @@"`
}

// A Suffix is a postfix operator.
type Suffix struct {
	Pos   Position
	Index *List         `parser:"  '[' @@ ']'"`
	Call  bool          `parser:"| @'('"`
	Args  []*Expression `parser:"  (@@ (',' @@)*)? ')'"`
	Step  string        `parser:"| @('++' | '--')"`
	Arrow bool          `parser:"| ('.' | @'->')"`
	Field string        `parser:"  @Ident"`
}
