package article

// A context holds one stage's probabilities, summed in the ways that the next stage sees them.
type context struct {
	*survey
	chances       []float32
	mass          masses
	before, after []average // over the blocks on each side
	ofStyle       []float32 // the mass of each style
	ofSection     []float32 // the mass, and below it the length, under each heading
	sectionLength []float32
	best          int // the box that would by itself be the best answer
	bestScore     float32
}

// An average weighs the chances of blocks by their lengths, and by a factor that shrinks with their distance.
type average struct{ mass, length float32 }

func (a average) then(chance, length float32) average {
	const decay = 0.8
	return average{decay*a.mass + chance*length, decay*a.length + length}
}

func (s *survey) context(chances []float32) *context {
	n := len(s.blocks)
	c := &context{
		survey: s, chances: chances, mass: s.massOf(chances), before: make([]average, n), after: make([]average, n),
		ofStyle: make([]float32, len(s.styles)), ofSection: make([]float32, n+1), sectionLength: make([]float32, n+1),
	}
	for i, chance := range chances {
		length, t := s.blocks[i].text, &s.traits[i]
		c.ofStyle[t.style] += chance * length
		c.ofSection[t.heading+1] += chance * length
		c.sectionLength[t.heading+1] += length
		if j := n - 1 - i; j > 0 {
			c.before[i+1] = c.before[i].then(chance, length)
			c.after[j-1] = c.after[j].then(chances[j], s.blocks[j].text)
		}
	}
	for i := range s.boxes {
		b := &s.boxes[i]
		if score := ratio(2*c.mass.in(b.blocks), b.text+float32(c.mass[n])); score >= c.bestScore {
			c.best, c.bestScore = i, score
		}
	}
	return c
}

// masses holds the expected length of the main content before each block, and lastly in all.
type masses []float64

func (l *layout) massOf(chances []float32) masses {
	mass := make(masses, len(chances)+1)
	for i, chance := range chances {
		mass[i+1] = mass[i] + float64(chance*l.blocks[i].text)
	}
	return mass
}

func (m masses) in(blocks span) float32 { return float32(m[blocks.end] - m[blocks.start]) }

// features appends a block's features for a later stage. Given all of the first stage's again, it would overfit.
func (c *context) features(row []float32, i int) []float32 {
	b, t, last := &c.blocks[i], &c.traits[i], len(c.blocks)-1
	total, before, after := float32(c.mass[last+1]), c.mass.in(span{0, i}), c.mass.in(span{i + 1, last + 1})
	row = append(row,
		c.asArticle, c.asForum, c.asList, b.text, b.linked/b.text, rankOf(c.boxes[b.box].tag()), t.words, t.names,
		t.earlier, float32(min(c.places[b.box].comments, 1)),
		c.chances[i], c.chances[max(i-1, 0)], c.chances[max(i-2, 0)], c.chances[min(i+1, last)],
		c.chances[min(i+2, last)], c.chances[max(t.heading, 0)],
		ratio(c.before[i].mass, c.before[i].length), ratio(c.after[i].mass, c.after[i].length),
		c.before[i].mass, c.after[i].mass,
		total, total/c.boxes[0].text, ratio(before, total), ratio(after, total),
		c.ofStyle[t.style]/c.styles[t.style].text, ratio(c.ofStyle[t.style], total),
		c.ofSection[t.heading+1]/c.sectionLength[t.heading+1],
		c.boxes[c.best].blocks.distance(i), c.bestScore, c.places[b.box].depth-c.places[c.best].depth,
	)
	for _, j := range c.ancestors(b) {
		mass := c.mass.in(c.boxes[j].blocks)
		row = append(row, mass/c.boxes[j].text, ratio(mass, total))
	}
	return row
}
