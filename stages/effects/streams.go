package effects

// settleStreams gives the volatile states of the drafts their modes. Each goes only in its
// own direction, and one that is written has no old value to keep (PKG-7, PKG-11 in docs/draft.md).
func (c *catalog) settleStreams(s uses) uses {
	for id, u := range s {
		o := c.object(id)
		if !o.GetStream() {
			continue
		}
		u &^= flag(!o.Volatility.GetAsyncReaders(), overwritten) | flag(!o.Volatility.GetAsyncWriters(), read|proofRead)
		if s[id] = u | flag(u.has(written), whole); u == 0 {
			delete(s, id)
		}
	}
	return s
}
