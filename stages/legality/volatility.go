package legality

import (
	"sparkcheck/frontend/entity"
)

// Volatility is the external properties of an object, type or state (SPARK RM 7.1.2).
// The zero value is that of something that is not effectively volatile.
type Volatility struct {
	AsyncReaders, AsyncWriters, EffectiveReads, EffectiveWrites bool
}

var fullyVolatile = Volatility{true, true, true, true}

// Effective reports whether there is any external property.
func (v Volatility) Effective() bool { return v != Volatility{} }

// ForReading reports whether reading is an event, or may give a new value each time.
func (v Volatility) ForReading() bool { return v.AsyncWriters || v.EffectiveReads }

func (v Volatility) union(w Volatility) Volatility {
	return Volatility{
		v.AsyncReaders || w.AsyncReaders, v.AsyncWriters || w.AsyncWriters,
		v.EffectiveReads || w.EffectiveReads, v.EffectiveWrites || w.EffectiveWrites,
	}
}

// covers reports whether v has every property of w.
func (v Volatility) covers(w Volatility) bool { return v.union(w) == v }

// VolatilityOf returns the properties of an object, component, type or abstract state.
func VolatilityOf(info *entity.Info, e *entity.Entity) Volatility {
	switch {
	case e.Kind == entity.TypeName:
		return TypeVolatility(info, e.Type)
	case e.Kind == entity.State:
		return stateVolatility(info, e)
	case e.IsObject() && e.RenamedExpr != nil:
		if root := rootObject(info, e.RenamedExpr); root != nil {
			return VolatilityOf(info, root)
		}
		return Volatility{}
	case !e.IsObject() || e.Kind == entity.Constant || info.Has(e, "no_caching"):
		return Volatility{}
	}
	ofType := TypeVolatility(info, e.Type)
	if !ofType.Effective() && !declaredVolatile(info, e) {
		return Volatility{}
	}
	designated, ofState := streamDirections(info, e)
	switch own, specified := specifiedProperties(info, e); {
	case designated != "":
		return designated.properties()
	case specified:
		return own
	case ofType.Effective() && (ofType != fullyVolatile || ofState == ""):
		return ofType
	case ofState != "":
		return ofState.properties()
	}
	return fullyVolatile
}

// volatilityOf remembers VolatilityOf, which every use of an object asks for.
func (c *checker) volatilityOf(e *entity.Entity) Volatility {
	v, known := c.volatilities[e]
	if !known {
		v = VolatilityOf(c.info, e)
		c.volatilities[e] = v
	}
	return v
}

// TypeVolatility returns the properties that a type gives its objects.
func TypeVolatility(info *entity.Info, t *entity.Type) Volatility {
	switch t.Class() {
	case entity.InvalidType, entity.Task:
		return Volatility{}
	case entity.Protected:
		return Volatility{AsyncReaders: true, AsyncWriters: true}
	}
	if isSuspensionObject(t) {
		return Volatility{AsyncReaders: true, AsyncWriters: true}
	}
	if a, _ := t.Aspect("no_caching"); info.Holds(a) {
		return Volatility{}
	}
	volatile := false
	for d := t.Def; d != nil; d = parentDefinition(d) {
		if d.Entity == nil || d.Entity.Kind != entity.TypeName {
			continue
		}
		if own, ok := specifiedProperties(info, d.Entity); ok {
			return own
		}
		volatile = volatile || declaredVolatile(info, d.Entity)
	}
	if volatile {
		return fullyVolatile
	}
	return componentVolatility(info, t)
}

// componentVolatility is that of an array of volatile components, or of a record that has only such components.
func componentVolatility(info *entity.Info, t *entity.Type) Volatility {
	if t.Class() == entity.Array {
		return TypeVolatility(info, t.Component())
	}
	var all Volatility
	for _, c := range t.Components() {
		v := TypeVolatility(info, c.Type)
		if !v.Effective() {
			return Volatility{}
		}
		all = all.union(v)
	}
	return all
}

func stateVolatility(info *entity.Info, state *entity.Entity) Volatility {
	if direction := stateDirection(state); direction != "" {
		return direction.properties()
	}
	if own, ok := specifiedProperties(info, state); ok {
		return own
	}
	if state.Aspect("external") != nil {
		return fullyVolatile
	}
	return Volatility{}
}

func declaredVolatile(info *entity.Info, e *entity.Entity) bool {
	for _, a := range info.Aspects(e) {
		switch a.Name {
		case "volatile", "atomic", "volatile_full_access", "volatile_components", "atomic_components":
			if info.Holds(a) {
				return true
			}
		}
	}
	return false
}

// specifiedProperties returns the properties given on e itself. Once one is given, the rest are False.
func specifiedProperties(info *entity.Info, e *entity.Entity) (v Volatility, specified bool) {
	if len(info.Aspects(e)) == 0 {
		return v, false
	}
	v = propertiesOf(func(name string) bool {
		a := info.Aspect(e, name)
		specified = specified || a != nil
		return info.Holds(a)
	})
	return v, specified
}

func propertiesOf(value func(name string) bool) Volatility {
	return Volatility{value("async_readers"), value("async_writers"), value("effective_reads"), value("effective_writes")}
}
