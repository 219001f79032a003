package course

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A caseFileRef says where a case file is, and how it came to be read.
type caseFileRef struct {
	fileRef
	hidden bool // whether the file is in hiddenDir
	extra  bool // whether the file was named in [Options.Extra]
}

// A caseFile is a case file that has been parsed.
type caseFile struct {
	*yamlFile
	hidden bool // whether the file is in hiddenDir
	extra  bool // whether the file was named in [Options.Extra]
}

// stem returns the file's name without its folder and its extension.
func (f *caseFile) stem() string { return strings.TrimSuffix(path.Base(f.name), path.Ext(f.name)) }

// listCaseFiles returns the case files that options select, each once. The visible files come before the
// hidden files, and in each group the course's own files come before the extra files.
// hasHidden reports whether the course has hidden files, even if they are not selected.
func listCaseFiles(source Source, options Options) (refs []caseFileRef, hasHidden bool, err error) {
	names, err := findYAMLFiles(source.FS, casesDir)
	if err != nil {
		return nil, false, err
	}
	var visible, hidden []caseFileRef
	listed := map[string]bool{}
	add := func(ref caseFileRef) {
		if listed[ref.displayName] {
			return
		}
		listed[ref.displayName] = true
		if ref.hidden {
			hidden = append(hidden, ref)
		} else {
			visible = append(visible, ref)
		}
	}
	for _, name := range names {
		if name != ManifestFile && (options.Hidden || !isHidden(name)) {
			add(caseFileRef{fileRef: source.fileRef(name), hidden: isHidden(name)})
		}
	}
	hasHidden = slices.ContainsFunc(names, isHidden)
	for _, extraPath := range options.Extra {
		extras, err := listExtraFiles(source, extraPath)
		if err != nil {
			return nil, hasHidden, fmt.Errorf(
				"--cases %s: %s; name a YAML file or a folder of them", extraPath, withoutPath(err))
		}
		for _, ref := range extras {
			add(caseFileRef{fileRef: ref, hidden: isHidden(ref.displayName), extra: true})
		}
	}
	return append(visible, hidden...), hasHidden, nil
}

// isHidden reports whether a path from the top of a course is inside hiddenDir, in any letter case.
func isHidden(name string) bool { return strings.HasPrefix(strings.ToLower(name), hiddenDir+"/") }

// listExtraFiles returns the file at extraPath, which is a path on disk, or the YAML files in the folder
// there. It returns an error if there are none. If the path is outside the course, the files can use
// !file only within that folder, or within the folder that holds that file.
func listExtraFiles(source Source, extraPath string) ([]fileRef, error) {
	abs, err := filepath.Abs(extraPath)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(abs)
	if err != nil {
		return nil, err
	}
	fsys := source.FS
	rootDir := "" // the folder of fsys as messages show it; empty for the course
	relative, err := filepath.Rel(source.Dir, abs)
	if err != nil || !filepath.IsLocal(relative) {
		rootDir, relative = filepath.Dir(extraPath), filepath.Base(extraPath)
		if info.IsDir() {
			rootDir, relative = extraPath, "."
		}
		root, err := os.OpenRoot(rootDir)
		if err != nil {
			return nil, err
		}
		fsys = root.FS()
	}

	names := []string{filepath.ToSlash(relative)}
	if info.IsDir() {
		if names, err = findYAMLFiles(fsys, names[0]); err != nil {
			return nil, err
		}
	}
	var refs []fileRef
	for _, name := range names {
		if name != ManifestFile {
			displayName := path.Join(filepath.ToSlash(rootDir), name)
			refs = append(refs, fileRef{fsys: fsys, name: name, displayName: displayName})
		}
	}
	if len(refs) == 0 {
		return nil, fs.ErrNotExist
	}
	return refs, nil
}

// findYAMLFiles returns the paths of the .yaml and .yml files in dir and its subfolders, in lexical order.
// It skips names that start with a dot and folders named __MACOSX, which editors and archivers leave behind.
func findYAMLFiles(fsys fs.FS, dir string) ([]string, error) {
	var names []string
	err := fs.WalkDir(fsys, dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		isJunk := name != dir && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX")
		if isJunk && entry.IsDir() {
			return fs.SkipDir
		}
		ext := strings.ToLower(path.Ext(name))
		if !isJunk && !entry.IsDir() && (ext == ".yaml" || ext == ".yml") {
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

// parseCaseFiles reads and parses the files concurrently, and returns them in the order of refs.
// A file for which canSkip reports true is read but not parsed, so it has no documents.
func parseCaseFiles(refs []caseFileRef, canSkip func(*caseFile) bool) []*caseFile {
	files := make([]*caseFile, len(refs))
	var parsing sync.WaitGroup
	for i, ref := range refs {
		parsing.Go(func() {
			files[i] = &caseFile{yamlFile: readYAMLFile(ref.fileRef), hidden: ref.hidden, extra: ref.extra}
			if !canSkip(files[i]) {
				files[i].parse()
			}
		})
	}
	parsing.Wait()
	return files
}

// withoutCopies removes from files the duplicates that a sync tool or a file manager makes, such as
// "decode - Copy.yaml". A file with the manifest's text is always removed. Of several files with the same
// text, the first is kept, unless a later file of the same kind (hidden or not, extra or not) has a shorter name.
func withoutCopies(files []*caseFile, manifestText string) []*caseFile {
	originals := map[string]*caseFile{}
	for _, f := range files {
		original := originals[f.text]
		sameKind := original != nil && original.hidden == f.hidden && original.extra == f.extra
		if original == nil || sameKind && len(f.name) < len(original.name) {
			originals[f.text] = f
		}
	}
	return slices.DeleteFunc(files, func(f *caseFile) bool {
		// A file that could not be read has no text, and must stay so that its error is reported.
		return f.text != "" && (f.text == manifestText || originals[f.text] != f)
	})
}
