package flat

// Stride is 2⁶⁴ over the golden ratio, whose multiples are evenly spread.
const Stride = 0x9e3779b97f4a7c15

// Mix returns the hash of a sequence with one more word. Its high bits are the best.
func Mix(hash, word uint64) uint64 { return (hash ^ hash>>29 + word) * Stride }

// Scramble makes every bit depend on every bit of word, so that sums of its
// results hash sets (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number
// Generators").
func Scramble(word uint64) uint64 {
	z := word + Stride
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>32
}
