package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/shlex"

	"github.com/sooth-smt/sooth/equiv"
)

const databaseName = "compile_commands.json"

// compilerFlags tell how the C files are compiled.
type compilerFlags struct {
	Include  []string `short:"I" value-name:"DIR" description:"Look for headers in this folder"`
	Define   []string `short:"D" value-name:"NAME[=VALUE]" unquote:"false" description:"Define a macro"`
	Undefine []string `short:"U" value-name:"NAME" description:"Undefine a macro"`
	Database string   `long:"compile-commands" short:"p" value-name:"PATH" description:"Take each file's flags from this compile_commands.json, and not from the nearest"`

	databases map[string][]compileCommand // those that have been read, by path
}

// A compileCommand is an entry of a compilation database, as Clang defines it.
type compileCommand struct {
	Directory, File, Command string
	Arguments                []string
}

// builds returns how two versions are compiled. One that no database knows is compiled like the other.
func (c *compilerFlags) builds(names [2]string) (builds [2]equiv.Build, err error) {
	var commands [2]*compileCommand
	for side, name := range names {
		if commands[side], err = c.commandFor(name); err != nil {
			return builds, err
		}
	}
	for side := range builds {
		command := cmp.Or(commands[side], commands[1-side], &compileCommand{})
		builds[side] = equiv.Build{Dir: command.Directory, Flags: slices.Clone(command.Arguments), ReadFile: os.ReadFile}
		if command.Arguments == nil {
			if builds[side].Flags, err = shlex.Split(command.Command); err != nil {
				return builds, fmt.Errorf("the command for %s in %s: %w", command.File, databaseName, err)
			}
		}
		builds[side].Flags = append(builds[side].Flags, c.given(command.Directory != "")...)
	}
	return builds, nil
}

// given returns the flags of the command line.
func (c *compilerFlags) given(absolutePaths bool) (flags []string) {
	for _, folder := range c.Include {
		if absolutePaths {
			folder = absoluteIn(".", folder)
		}
		flags = append(flags, "-I", folder)
	}
	for _, macro := range c.Define {
		flags = append(flags, "-D", macro)
	}
	for _, macro := range c.Undefine {
		flags = append(flags, "-U", macro)
	}
	return flags
}

// commandFor returns the entry of a file, or nil.
func (c *compilerFlags) commandFor(name string) (*compileCommand, error) {
	name = absoluteIn(".", name)
	path := cmp.Or(c.Database, nearestDatabase(filepath.Dir(name)))
	if path == "" {
		return nil, nil
	}
	if inside := filepath.Join(path, databaseName); exists(inside) {
		path = inside
	}
	commands, err := c.database(path)
	for _, command := range commands {
		if command.Directory = absoluteIn(filepath.Dir(path), command.Directory); absoluteIn(command.Directory, command.File) == name {
			return &command, nil
		}
	}
	return nil, err
}

func (c *compilerFlags) database(path string) ([]compileCommand, error) {
	if commands, ok := c.databases[path]; ok {
		return commands, nil
	}
	text, err := readProgram(path, os.ReadFile)
	if err != nil {
		return nil, err
	}
	var commands []compileCommand
	if err := json.Unmarshal(text, &commands); err != nil {
		return nil, fmt.Errorf("%s is not a compilation database: %w", path, err)
	}
	if c.databases == nil {
		c.databases = map[string][]compileCommand{}
	}
	c.databases[path] = commands
	return commands, nil
}

// nearestDatabase looks in a folder and those above it, and in the folder "build" of each.
func nearestDatabase(folder string) string {
	for below := ""; folder != below; below, folder = folder, filepath.Dir(folder) {
		for _, path := range []string{filepath.Join(folder, databaseName), filepath.Join(folder, "build", databaseName)} {
			if exists(path) {
				return path
			}
		}
	}
	return ""
}

// absoluteIn returns the absolute form of a path that is relative to a folder.
func absoluteIn(folder, path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
