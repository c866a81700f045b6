package driver

// Excuse keeps the next iteration from counting against the monitor's patience.
// It is for a step that is not expected to bring a verdict nearer.
func (m *Monitor) Excuse() { m.idle-- }
