package huffman

import (
	"math/big"

	"example.com/huffgrade/grader/kit"
)

// measure returns how many bits a student's answer takes, beside the bits of a right answer and of
// a fixed-length code. It returns nil for a function that neither builds a code nor encodes a message.
func measure(t kit.Trial) *kit.Bits {
	if forest := inputForest(t); len(forest) > 0 {
		return measureTree(t, forest)
	}
	switch t.Func {
	case fnHuffmanBits:
		pairs := kit.As[[]pair](t.Args[0])
		message := kit.As[[]string](t.Args[1])
		return &kit.Bits{
			Used:    big.NewInt(kit.As[int64](t.Got[0])),
			Optimal: big.NewInt(kit.As[int64](t.Want[0])),
			Fixed:   fixedLengthCost(len(pairs), int64(len(message))),
		}
	case fnEncodeSymbol, fnEncode, fnEncodeText, fnBitEncode:
		return measureEncoding(t)
	}
	return nil
}

// measureTree measures a trial whose function had to build an optimal tree from the forest.
// The bits used are the cost of the student's tree or, for Run, the length of the encoded text.
func measureTree(t kit.Trial, forest []*tree) *kit.Bits {
	pairs := pairsOf(forest)
	bits := &kit.Bits{Optimal: optimalCost(forest), Fixed: fixedLengthCost(len(pairs), totalWeight(pairs))}
	if t.Func == fnRun {
		bits.Used = big.NewInt(int64(len(kit.As[roundTrip](t.Got[0]).Bits)))
	} else {
		bits.Used = kit.As[*tree](t.Got[0]).cost()
	}
	return bits
}

// measureEncoding measures a trial whose function had to encode a message in a given code.
// The student did not choose the code, so Optimal is simply the length of the right answer.
func measureEncoding(t kit.Trial) *kit.Bits {
	length := func(answer kit.Value) *big.Int {
		if t.Func == fnBitEncode {
			return big.NewInt(int64(len(unpackBits(kit.As[*big.Int](answer)))))
		}
		return big.NewInt(int64(len(kit.As[string](answer))))
	}
	codes, message := encoderInput(t)
	return &kit.Bits{
		Used:    length(t.Got[0]),
		Optimal: length(t.Want[0]),
		Fixed:   fixedLengthCost(len(codes), int64(len(message))),
	}
}
