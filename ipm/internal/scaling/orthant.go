package scaling

import "github.com/dikin-solver/dikin/ipm/internal/model"

// orthant scales the nonnegative cone by H = diag(s/z).
type orthant struct {
	block        *model.Block
	s, z, ds, dz []float64
	h            []float64
}

func newOrthant(b *model.Block) *orthant {
	return &orthant{block: b, h: make([]float64, b.Dim())}
}

func (o *orthant) update(p *model.Point) bool {
	o.s, o.z = o.block.Of(p.S), o.block.Of(p.Z)
	for i, s := range o.s {
		if !(s > 0 && o.z[i] > 0) {
			return false
		}
		o.h[i] = s / o.z[i]
	}
	return true
}

func (o *orthant) Diagonal() []float64 { return o.h }

func (o *orthant) Apply(dst, v []float64) {
	for i, h := range o.h {
		dst[i] = h * v[i]
	}
}

func (o *orthant) reach(d *model.Point, limit float64) float64 {
	o.ds, o.dz = o.block.Of(d.S), o.block.Of(d.Z)
	for i, s := range o.s {
		if s+limit*o.ds[i] < 0 {
			limit = -s / o.ds[i]
		}
		if o.z[i]+limit*o.dz[i] < 0 {
			limit = -o.z[i] / o.dz[i]
		}
	}
	return limit
}

func (o *orthant) target(t []float64, mu, weight float64) {
	for i, s := range o.s {
		product := mu
		if weight != 0 {
			product -= weight * o.ds[i] * o.dz[i]
		}
		t[i] = product/o.z[i] - s
	}
}

func (o *orthant) recentre(t []float64, step float64, band Band) {
	for i, s := range o.s {
		t[i] += band.Pull((s+step*o.ds[i])*(o.z[i]+step*o.dz[i])) / o.z[i]
	}
}
