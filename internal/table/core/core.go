// Package core is a table lowered to the few statements that define what it
// does. The interpreter, the Go and Promela generators and the review page's
// script read only this, so a new word of the format needs no case in them.
//
// An event is handled so:
//
//  1. For an expiry, the timer must run, and is marked as stopped.
//  2. Each Dispatch of the Handler picks its first Case that applies.
//  3. Before runs, then each picked Procedure in turn, unless a Give has since
//     run or replaced that pick, or the part no longer exists.
//  4. Each Handler that was posted is taken from the queue and goes through 2, 3
//     and its After. Posting more than model.MaxSignals in one event is a runaway:
//     the rest are dropped.
//  5. After runs.
package core

import "example.com/shall/internal/table/model"

// Table is a lowered table.
type Table struct {
	Programs []*Program // by Machine.Index
	// Conditions holds the lowered Conditions of each property that was asked for.
	Conditions map[*model.Property][]*Expr
}

// Program is what one kind of actor does.
type Program struct {
	Machine *model.Machine
	// Slots begins with one for each variable, so that Var.Index is both its
	// place here and its word.
	Slots      []*Slot
	Words      []model.Type // of the memory, which is all that an actor keeps between events
	Scratch    int          // how many words an event needs for itself; they start as 0
	Parts      []*Part
	Timers     []*Slot // by Timer.Index
	Handlers   []*Handler
	Procedures []*Procedure // in the order of the rules

	handlers map[model.Trigger]*Handler
}

// Handler returns what handles a trigger, or nil if nothing takes notice of it.
func (p *Program) Handler(t model.Trigger) *Handler { return p.handlers[t] }

// Part is one machine of an actor.
type Part struct {
	Machine *model.Machine
	State   *Slot
	Exists  *Slot // nil if it always does
}

// Role is what a Slot is for.
type Role int

// The roles, with the field of Slot that each uses.
const (
	Variable Role = iota // Var
	State                // of Part: the Index of a state
	Exists               // whether Part does
	Running              // Timer: a bool, or for a keyed one a set of identity
	Draft                // Message, as Part last built it; its words are the message's
	Note                 // something that an event remembers for itself
)

// Slot is a place for a value.
type Slot struct {
	Role    Role
	Name    string
	Type    model.Type // Invalid for a Draft
	Scratch bool       // it lives for one event, and Word and Cells count scratch words
	Word    int
	Cells   int   // where a list's entries start
	Initial *Expr // nil for 0

	Part    *model.Machine
	Var     *model.Var
	Timer   *model.Timer
	Message *model.Message
}

// Handler is all that an actor does about one trigger.
type Handler struct {
	Trigger       model.Trigger
	Timer         *Slot // of an expiry
	Dispatches    []*Dispatch
	Before, After []*Stmt // checks and observers only
	// Open is set if the guards read the input's values, a question or the clock.
	Open bool
}

// Dispatch is one part's rules for one trigger, in the order to try them.
type Dispatch struct {
	Part  *Part
	Cases []*Case
}

// Case says when a rule applies.
type Case struct {
	In []*model.State
	If *Expr // nil for always
	Do *Procedure
}

// Procedure is a rule's steps. A rule with several triggers has one for them
// all, or one for each if it depends on which came.
type Procedure struct {
	Rule    *model.Rule // nil for the one that resets Part
	Part    *Part
	Trigger model.Trigger // the first that it serves
	Body    []*Stmt
}

// Kind is what a statement does.
type Kind int

// The statements, with the fields of Stmt that each uses.
const (
	Assign Kind = iota // Slot = Value; with Field, that field of a Draft
	If                 // the first of Arms that applies
	Choose             // the host supplies Slot: a random token, or opaque data
	Emit               // Output
	Enter              // Slot, a State, becomes State
	Call               // Procedure, which resets a part
	Give               // Dispatch runs its pick now and not later, if it has one left; with Afresh, it first picks anew
	Post               // Handler joins the queue: at its front for an entry, else at its back
	Check              // Property is hit if Value is false (always) or true (sometimes)
)

// Stmt is one statement.
type Stmt struct {
	Kind Kind
	// Rule and Step give its clause and number. Step is nil for what no step says,
	// such as a flag; Rule is nil outside a rule.
	Rule *model.Rule
	Step *model.Step

	Slot      *Slot
	Field     *model.Field
	Value     *Expr
	Arms      []*Arm
	Output    *Output
	State     *model.State
	Procedure *Procedure
	Dispatch  *Dispatch
	Afresh    bool
	Handler   *Handler
	Property  *model.Property
}

// Arm is one way through an If.
type Arm struct {
	If     *Expr // nil for always
	Body   []*Stmt
	Source *model.Arm // nil if the table has no such branch
}

// Action is what an Output does.
type Action int

// The actions, with the fields of Output that each uses.
const (
	// Start marks the timer Slot as running, for the key To if it is keyed and that
	// is present. It lasts its own duration if Least is nil. Otherwise it lasts
	// Least, or if Most is not nil from Least to Most, less the time that has passed
	// since Since if that is given and present; and never less than 0.
	Start Action = iota
	// Stop marks the timer Slot as stopped, for the key To or else for every key.
	// The host hears only of what was running.
	Stop
	// Send sends the Draft in Slot to the group, or to To: an identity if it is
	// present, or each member of a set or queue.
	Send
	// Do asks for Effect, with Args.
	Do
)

// Output is something that the host sees.
type Output struct {
	Action             Action
	Slot               *Slot
	To                 *Expr
	Least, Most, Since *Expr
	Effect             *model.Effect
	Args               []*Expr
}

// Walk calls visit on each statement and on those in its arms, in order.
func Walk(body []*Stmt, visit func(*Stmt)) {
	for _, s := range body {
		visit(s)
		for _, a := range s.Arms {
			Walk(a.Body, visit)
		}
	}
}

// Exprs returns the statement's own expressions, its arms' conditions among them.
func (s *Stmt) Exprs() (exprs []*Expr) {
	all := []*Expr{s.Value}
	for _, a := range s.Arms {
		all = append(all, a.If)
	}
	if o := s.Output; o != nil {
		all = append(append(all, o.To, o.Least, o.Most, o.Since), o.Args...)
	}
	for _, e := range all {
		if e != nil {
			exprs = append(exprs, e)
		}
	}
	return exprs
}

// Walk calls stmt on every statement of the program, and expr on every
// expression and its parts, guards included. Either may be nil.
func (p *Program) Walk(stmt func(*Stmt), expr func(*Expr)) {
	if expr == nil {
		expr = func(*Expr) {}
	}
	visit := func(s *Stmt) {
		if stmt != nil {
			stmt(s)
		}
		for _, e := range s.Exprs() {
			e.Walk(expr)
		}
	}
	for _, h := range p.Handlers {
		Walk(h.Before, visit)
		Walk(h.After, visit)
		for _, d := range h.Dispatches {
			for _, c := range d.Cases {
				c.If.Walk(expr)
			}
		}
	}
	for _, proc := range p.Procedures {
		Walk(proc.Body, visit)
	}
}
