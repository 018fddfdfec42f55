package solver

// Finish waits until a fallback has taken every degree that it will.
func (f *Fallback) Finish() { f.worker.Wait() }
