// Package platform exchanges files with the sites on which students hand in their work, such as
// Canvas and Moodle. It reads the download of a class's work, fills in the gradebook, and names
// the feedback for uploading. All that is particular to one platform is in the file of its name.
//
// A download, also called an export, is the folder or archive that staff get from a platform.
// An upload is a file or folder in it that a student handed in. A gradebook is a CSV file with a
// row for each member of the class. A remark is a sentence for staff to read.
package platform

import (
	"errors"
	"regexp"
	"strings"

	"example.com/huffgrade/grader/internal/suggest"
)

// all lists the platforms in the order in which they are tried on a download. [Folders] is not
// listed, because it is what remains when none of them fits.
var all = []*Platform{Gradescope, Moodle, Brightspace, Blackboard, Autolab, Canvas}

// A Platform is a site on which students hand in their work.
type Platform struct {
	// FeedbackUploadHint tells staff where on the platform to upload a zip of everyone's feedback.
	// It is empty if the platform accepts no such zip.
	FeedbackUploadHint string
	// NoTimesHint tells staff why the platform's download has no times of submission. It may be empty.
	NoTimesHint string

	name string
	// parseDownload groups the items that are named in this platform's way into students, and returns
	// the other items as unrecognized. It returns an error only if the download is certainly from
	// this platform and is damaged.
	parseDownload func([]item, hints) (students []*Student, unrecognized []item, err error)
	// filesOnly is true if the platform never puts folders in a download.
	filesOnly bool
	// localIDs is true if the ids in the platform's download mean nothing on another platform.
	localIDs bool
	// gradebook describes the platform's gradebook, or is nil if the grader cannot fill that in.
	gradebook *gradebookFormat
}

// String returns the platform's name as messages give it.
func (p *Platform) String() string { return p.name }

// hints is what is known about a download besides its items, when one platform tries to parse it.
type hints struct {
	book      *Gradebook // the gradebook that staff gave, or nil
	isOwnBook bool       // book is from the platform that is being tried
	chosen    bool       // staff named the platform that is being tried, with --platform
}

// A gradebookFormat describes the gradebook of one platform.
type gradebookFormat struct {
	// description says how to recognize the format, in the error about a file that is not a gradebook.
	description string
	// matchesHeader reports whether the gradebook's headings are those of this format. It is nil if
	// the headings cannot be relied on. The format is then tried on any file that no other format matches.
	matchesHeader func(*Gradebook) bool
	// headingSuffix matches what the platform adds to an assignment's title to make a heading. It may be nil.
	headingSuffix *regexp.Regexp
	// neverGroupsDigits is true if the platform writes no thousands mark, so that 1.000 is always one.
	neverGroupsDigits bool
	// read sets the gradebook's column to fill, that column's maximum, and the gradebook's rows. firstRow is
	// the index of the first row below the headings, and column is the value of --column.
	read func(b *Gradebook, firstRow int, column string) error
	// matchOwn returns the rows for a student whose upload came from this same platform, going by the
	// student's id. It is nil if the ids of the platform's download are not in its gradebook.
	matchOwn func(*Gradebook, *Student) []*gradebookRow
	// idsNameFolders is true if staff may have named each student's folder with the id of the student's row.
	idsNameFolders bool
}

// foldersFlagValue is the value of --platform that stands for [Folders].
const foldersFlagValue = "plain"

// Names returns the values that the --platform flag accepts.
func Names() []string {
	var names []string
	for _, p := range all {
		names = append(names, strings.ToLower(p.name))
	}
	return append(names, foldersFlagValue)
}

// ByName returns the platform for a value of the --platform flag, ignoring letter case.
// It returns nil and no error for "". For an unknown name, the error suggests a known one.
func ByName(name string) (*Platform, error) {
	if name == "" {
		return nil, nil
	}
	if strings.EqualFold(name, foldersFlagValue) {
		return Folders, nil
	}
	for _, p := range all {
		if strings.EqualFold(name, p.name) {
			return p, nil
		}
	}
	return nil, errors.New(suggest.Unknown("--platform", name, Names()))
}
