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

// A row holds hawk either against a peer or under a ceiling on memory.
type row struct {
	job, against       string
	hawk, peer, limits cost
	ceiling            float64
}

func (r row) ratios() cost {
	return cost{r.hawk.wall / r.peer.wall, r.hawk.cpu / r.peer.cpu, r.hawk.memory / r.peer.memory}
}

// verdict returns the row's targets in words, and whether all are met.
func (r row) verdict() (target, met string) {
	var targets []string
	met = "yes"
	check := func(text string, limit float64, ok bool) {
		if limit == 0 {
			return
		}
		targets = append(targets, fmt.Sprintf(text, limit))
		if !ok {
			met = "**no**"
		}
	}
	check("wall ≤ %g x", r.limits.wall, r.ratios().wall <= r.limits.wall)
	check("memory ≤ %g x", r.limits.memory, r.ratios().memory <= r.limits.memory)
	check("memory < %g MB", r.ceiling/1e6, r.hawk.memory < r.ceiling)
	if targets == nil {
		return "", ""
	}
	return strings.Join(targets, ", "), met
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

func table(rows []row) string {
	var out strings.Builder
	out.WriteString("| job | wall | CPU | memory | against | its wall " +
		"| wall ratio | CPU ratio | memory ratio | target | met |\n")
	out.WriteString("|---|--:|--:|--:|---|--:|--:|--:|--:|---|---|\n")
	for _, r := range rows {
		comparison := make([]string, 5)
		if r.against != "" {
			x := r.ratios()
			comparison = []string{r.against, duration(r.peer.wall), ratio(x.wall), ratio(x.cpu), ratio(x.memory)}
		}
		target, met := r.verdict()
		own := []string{r.job, duration(r.hawk.wall), duration(r.hawk.cpu), megabytes(r.hawk.memory)}
		fmt.Fprintf(&out, "| %s |\n", strings.Join(slices.Concat(own, comparison, []string{target, met}), " | "))
	}
	return out.String()
}

func duration(nanoseconds float64) string {
	if math.Round(nanoseconds/1e6) >= 1000 {
		return fmt.Sprintf("%.2f s", nanoseconds/1e9)
	}
	return fmt.Sprintf("%.1f ms", nanoseconds/1e6)
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.1f MB", bytes/1e6) }

func ratio(x float64) string {
	if x < 1 {
		return fmt.Sprintf("%.3f x", x)
	}
	return fmt.Sprintf("%.2f x", x)
}
