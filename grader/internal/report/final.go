package report

// A Final is what the terms of a class make of the score that the code earned.
type Final struct {
	Score      float64 `json:"score"`
	Late       string  `json:"late,omitempty"` // when it came, and by how much it missed the deadline
	Penalty    float64 `json:"penalty,omitempty"`
	Bonus      float64 `json:"bonus,omitempty"`
	SetByStaff bool    `json:"set_by_staff,omitempty"`
	Comment    string  `json:"comment,omitempty"`
}
