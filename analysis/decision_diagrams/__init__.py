"""Decision diagrams, shared by fault trees and networks."""
