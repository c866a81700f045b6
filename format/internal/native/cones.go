package native

import (
	"fmt"
	"strconv"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/format/internal/assemble"
	"github.com/dikin-solver/dikin/format/internal/jsontree"
	"github.com/dikin-solver/dikin/format/internal/text"
)

// readCones reads the cones, which must take all the rows.
func readCones(d *jsontree.Decoder, root *jsontree.Value, rows int) []barrier.Cone {
	var cones []barrier.Cone
	var total int64
	for _, v := range d.Objects(root, "cones") {
		cone := readCone(d, v)
		if d.Close(v); d.Err != nil {
			return nil
		}
		if err := barrier.Validate(cone); err != nil {
			d.Failf(v, "%w", err)
			return nil
		}
		cones, total = append(cones, cone), total+int64(cone.Dim())
	}
	if total != int64(rows) {
		d.Failf(root.Member("cones"), "the cones have %d rows, but b has %d entries%s", total, rows, commaHint(int64(rows) > total))
	}
	return cones
}

func readCone(d *jsontree.Decoder, v *jsontree.Value) barrier.Cone {
	name := d.Keyword(v, "type")
	switch name {
	case "zero":
		return barrier.Zero(d.Count(v, "dim"))
	case "nonnegative":
		return barrier.Nonnegative(d.Count(v, "dim"))
	case "second_order":
		return barrier.SecondOrder(d.Count(v, "dim"))
	case "psd":
		return barrier.PSD(readOrder(d, v, "order"))
	case "doubly_nonnegative":
		return barrier.DoublyNonnegative(readOrder(d, v, "order"))
	case "exponential":
		return barrier.Exponential{}
	case "dual_exponential":
		return barrier.DualExponential{}
	case "power":
		return barrier.Power{Alpha: d.Float(v, "alpha")}
	case "dual_power":
		return barrier.DualPower{Alpha: d.Float(v, "alpha")}
	case "generalised_power":
		return barrier.GenPower{Alpha: d.Finite(v, "alpha"), NormDim: d.Count(v, "norm_dim")}
	case "dual_generalised_power":
		return barrier.DualGenPower{Alpha: d.Finite(v, "alpha"), NormDim: d.Count(v, "norm_dim")}
	case "nesterov_power":
		return barrier.NesterovPower{Alpha: d.Float(v, "alpha")}
	case "p_norm":
		return barrier.PNorm{P: d.Float(v, "p"), NormDim: d.Count(v, "norm_dim")}
	case "exp_epigraph":
		return barrier.ExpEpigraph{}
	case "entropy_epigraph":
		return barrier.EntropyEpigraph{}
	case "power_epigraph":
		return barrier.PowerEpigraph{P: d.Float(v, "p")}
	case "matrix_epigraph":
		return barrier.MatrixEpigraph{Rows: readOrder(d, v, "rows"), Cols: d.Count(v, "columns")}
	case "quantum_entropy":
		return barrier.QuantumEntropy{Order: readOrder(d, v, "order"), Hermitian: v.Has("hermitian") && d.Bool(v, "hermitian")}
	}
	d.Failf(v, "%s is not a type of cone", text.Quote([]byte(name)))
	return nil
}

func readOrder(d *jsontree.Decoder, v *jsontree.Value, key string) int {
	order := d.Count(v, key)
	if assemble.Triangle(order) > text.MaxIndex {
		d.Failf(v, "a matrix of order %d passes the limit of %d rows", order, text.MaxIndex)
	}
	return order
}

func (e encoder) cones(cones []barrier.Cone) error {
	e.Raw("[")
	for k, cone := range cones {
		if k > 0 {
			e.Raw(",")
		}
		e.Raw("\n    {\"type\": ")
		switch c := cone.(type) {
		case barrier.Zero:
			e.Raw(`"zero", "dim": `).Ints(int(c))
		case barrier.Nonnegative:
			e.Raw(`"nonnegative", "dim": `).Ints(int(c))
		case barrier.SecondOrder:
			e.Raw(`"second_order", "dim": `).Ints(int(c))
		case barrier.PSD:
			e.Raw(`"psd", "order": `).Ints(int(c))
		case barrier.Exponential:
			e.Raw(`"exponential"`)
		case barrier.DualExponential:
			e.Raw(`"dual_exponential"`)
		case barrier.Power:
			e.Raw(`"power", "alpha": `).Float(c.Alpha)
		case barrier.DualPower:
			e.Raw(`"dual_power", "alpha": `).Float(c.Alpha)
		case barrier.GenPower:
			e.Raw(`"generalised_power", "norm_dim": `).Ints(c.NormDim).Raw(`, "alpha": `)
			e.numbers(c.Alpha)
		case barrier.DualGenPower:
			e.Raw(`"dual_generalised_power", "norm_dim": `).Ints(c.NormDim).Raw(`, "alpha": `)
			e.numbers(c.Alpha)
		case barrier.DoublyNonnegative:
			e.Raw(`"doubly_nonnegative", "order": `).Ints(int(c))
		case barrier.NesterovPower:
			e.Raw(`"nesterov_power", "alpha": `).Float(c.Alpha)
		case barrier.PNorm:
			e.Raw(`"p_norm", "norm_dim": `).Ints(c.NormDim).Raw(`, "p": `).Float(c.P)
		case barrier.ExpEpigraph:
			e.Raw(`"exp_epigraph"`)
		case barrier.EntropyEpigraph:
			e.Raw(`"entropy_epigraph"`)
		case barrier.PowerEpigraph:
			e.Raw(`"power_epigraph", "p": `).Float(c.P)
		case barrier.MatrixEpigraph:
			e.Raw(`"matrix_epigraph", "rows": `).Ints(c.Rows).Raw(`, "columns": `).Ints(c.Cols)
		case barrier.QuantumEntropy:
			e.Raw(`"quantum_entropy", "order": `).Ints(c.Order).Raw(`, "hermitian": `).Raw(strconv.FormatBool(c.Hermitian))
		default:
			return fmt.Errorf("no format can state cone %d, whose type %T is not built in", k, cone)
		}
		e.Raw("}")
	}
	e.Raw("\n  ]")
	return nil
}
