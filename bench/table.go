package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A cost is nanoseconds of wall and CPU time and bytes of peak memory, or ratios of those.
type cost struct{ wall, cpu, memory float64 }

// combine reduces each measure by itself.
func combine(costs []cost, reduce func([]float64) float64) cost {
	var wall, cpu, memory []float64
	for _, c := range costs {
		wall = append(wall, c.wall)
		cpu = append(cpu, c.cpu)
		memory = append(memory, c.memory)
	}
	return cost{reduce(wall), reduce(cpu), reduce(memory)}
}

func median(costs []cost) cost {
	return combine(costs, func(xs []float64) float64 {
		slices.Sort(xs)
		return (xs[(len(xs)-1)/2] + xs[len(xs)/2]) / 2
	})
}

func geometricMean(costs []cost) cost {
	return combine(costs, func(xs []float64) float64 {
		product := 1.0
		for _, x := range xs {
			product *= math.Pow(x, 1/float64(len(xs)))
		}
		return product
	})
}

// A row holds hawk against a peer, and perhaps under a ceiling on memory.
type row struct {
	job, against       string
	hawk, peer, limits cost
	ceiling            float64
}

func (r row) ratios() cost {
	return cost{r.hawk.wall / r.peer.wall, r.hawk.cpu / r.peer.cpu, r.hawk.memory / r.peer.memory}
}

// targets returns the row's targets in words, each with whether it is met.
func (r row) targets() string {
	var targets []string
	check := func(text string, limit float64, isMet bool) {
		switch {
		case limit == 0:
		case isMet:
			targets = append(targets, fmt.Sprintf(text+": met", limit))
		default:
			targets = append(targets, fmt.Sprintf(text+": **missed**", limit))
		}
	}
	check("wall %g", r.limits.wall, r.ratios().wall <= r.limits.wall)
	check("memory %g", r.limits.memory, r.ratios().memory <= r.limits.memory)
	check("%g MB", r.ceiling/1e6, r.hawk.memory < r.ceiling)
	return strings.Join(targets, "; ")
}

// family is the part of a job's name before the slash.
func family(name string) string {
	family, _, _ := strings.Cut(name, "/")
	return family
}

// withMeans adds the geometric means that have targets, each after its family.
// A family of which only some jobs ran gets none.
func withMeans(rows []row, all []job) (result []row) {
	for i, last := range rows {
		result = append(result, last)
		name := family(last.job)
		if i+1 < len(rows) && family(rows[i+1].job) == name {
			continue
		}
		members := slices.DeleteFunc(slices.Clone(all), func(j job) bool { return family(j.name) != name })
		for _, p := range members[0].peers {
			var hawk, peer []cost
			for _, r := range rows {
				if family(r.job) == name && r.against == p.name {
					hawk = append(hawk, r.hawk)
					peer = append(peer, r.peer)
				}
			}
			if limit := meanLimit(name, p.name); limit > 0 && len(hawk) == len(members) {
				result = append(result, row{
					job: name + ", geometric mean", against: p.name,
					hawk: geometricMean(hawk), peer: geometricMean(peer), limits: cost{wall: limit},
				})
			}
		}
	}
	return result
}

// table gives hawk's own figures only in the first row of each job.
func table(rows []row) string {
	var out strings.Builder
	out.WriteString("| job | wall | CPU | MB | against | wall ratio | CPU ratio | memory ratio | at most |\n")
	out.WriteString("|---|--:|--:|--:|---|--:|--:|--:|---|\n")
	for i, r := range rows {
		if i > 0 && rows[i-1].job == r.job {
			out.WriteString("||||")
		} else {
			fmt.Fprintf(&out, "| %s | %s | %s | %.0f ",
				r.job, duration(r.hawk.wall), duration(r.hawk.cpu), r.hawk.memory/1e6)
		}
		x := r.ratios()
		fmt.Fprintf(&out, "| %s | %.3g | %.3g | %.3g | %s |\n", r.against, x.wall, x.cpu, x.memory, r.targets())
	}
	return out.String()
}

func duration(nanoseconds float64) string {
	if math.Round(nanoseconds/1e6) >= 1000 {
		return fmt.Sprintf("%.2f s", nanoseconds/1e9)
	}
	return fmt.Sprintf("%.3g ms", nanoseconds/1e6)
}
